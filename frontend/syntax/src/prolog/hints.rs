//! Advice for tokens that people bring along from other languages.

use crate::suggest::plain_character;

/// What to write in place of `text`, which stands where it may not.
pub(super) fn for_stray(text: &str) -> Option<&'static str> {
    Some(match text {
        "=" | "is" => "write `#=` to compare, or `:=` to assign",
        "==" | "=:=" | "#==" => "equality is `#=`",
        "!=" | "<>" | "/=" | "#!=" | "#<>" | "#/=" | r"\=" | r"\==" | r"=\=" => {
            r"inequality is `#\=`"
        }
        "<" => "less than is `#<`",
        ">" => "greater than is `#>`",
        "=<" | "<=" => "less than or equal is `#=<`",
        "#<=" => "`#<=` is implication from right to left; less than or equal is `#=<`",
        "#=>" => "`#=>` is implication; greater than or equal is `#>=`, and a guard ends in `=>`",
        ">=" => "greater than or equal is `#>=`",
        "&" | "&&" | r"/\" | "and" => r"conjunction is `#/\`",
        "|" | "||" | r"\/" | "or" => r"disjunction is `#\/`, and choice is `[]`",
        "!" | r"\+" | "not" => r"negation is `#\`",
        "->" => "a guard ends in `=>`",
        "..." => "a range has two dots, as in `0..9`",
        "#" | "//" => {
            "comments start with `%` or `/*`; a DOT file needs a name that ends in `.dot`"
        }
        "'" => "this quote is not closed on its line",
        "digraph" => "a Mealy machine needs a file name that ends in `.dot` or `.gv`",
        _ if text.starts_with('"') => "names take single quotes",
        _ if text.starts_with(|first: char| first.is_ascii_digit()) && text.contains('.') => {
            "all numbers are integers; a range has two dots, as in `0..9`"
        }
        _ => return plain_character(text),
    })
}
