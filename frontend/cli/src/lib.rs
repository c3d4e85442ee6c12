//! Model-based mutation testing for action systems and Mealy machines.
