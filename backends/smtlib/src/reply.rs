//! Reading what a solver prints, which can be anything. Nothing here recurses or panics.

/// Cuts a stream of bytes into replies, wherever its lines and reads happen to end.
#[derive(Default)]
pub(crate) struct Reader {
    bytes: Vec<u8>,
    /// Where the current reply starts, and how far it has been looked at.
    start: usize,
    scanned: usize,
    depth: usize,
    /// The byte that ends the current string, quoted symbol or comment.
    closer: Option<u8>,
}

impl Reader {
    pub fn push(&mut self, bytes: &[u8]) {
        self.bytes.drain(..self.start);
        self.scanned -= std::mem::take(&mut self.start);
        self.bytes.extend_from_slice(bytes);
    }

    /// The next complete reply other than `success`: a list, or else a line.
    pub fn next_reply(&mut self) -> Option<String> {
        while let Some(&byte) = self.bytes.get(self.scanned) {
            self.scanned += 1;
            if self.ends_reply(byte) {
                let text = text(&self.bytes[self.start..self.scanned]);
                self.start = self.scanned;
                if !(text.is_empty() || text == "success" || text.starts_with(';')) {
                    return Some(text);
                }
            }
        }
        None
    }

    /// How many bytes belong to no reply yet.
    pub fn pending(&self) -> usize {
        self.bytes.len() - self.start
    }

    /// The text that belongs to no reply yet.
    pub fn rest(&self) -> String {
        text(&self.bytes[self.start..])
    }

    fn ends_reply(&mut self, byte: u8) -> bool {
        match (self.closer, byte) {
            (Some(closer), _) if closer != byte => return false,
            (Some(_), _) => self.closer = None,
            (None, b';') => self.closer = Some(b'\n'),
            (None, b'"' | b'|') if self.depth > 0 => self.closer = Some(byte),
            (None, b'(') => self.depth += 1,
            (None, b')') => {
                self.depth = self.depth.saturating_sub(1);
                return self.depth == 0;
            }
            (None, _) => {}
        }
        byte == b'\n' && self.depth == 0
    }
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).trim().to_owned()
}

/// The start of `text` on one line, fit for a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 400;
    let words = text.split_whitespace();
    let mut line = words
        .flat_map(|word| " ".chars().chain(word.chars()))
        .skip(1);
    let printable = |c: char| if c.is_control() { '?' } else { c };
    let mut excerpt: String = line.by_ref().take(LONGEST).map(printable).collect();
    excerpt.extend(line.next().map(|_| "..."));
    excerpt
}

/// What lies between the outermost quotes of `text`.
pub(crate) fn quoted(text: &str) -> Option<&str> {
    Some(text.split_once('"')?.1.rsplit_once('"')?.0)
}

/// The message, if `text` is an error or the start of one.
pub(crate) fn error(text: &str) -> Option<String> {
    let message = text.strip_prefix('(')?.trim_start().strip_prefix("error")?;
    Some(excerpt(quoted(message).unwrap_or(message)))
}

/// The symbols of a list of them.
pub(crate) fn names(text: &str) -> Option<Vec<&str>> {
    let names = contents(text)?;
    (!names.iter().any(|name| matches!(*name, "(" | ")"))).then_some(names)
}

/// The pairs in a reply to `get-value`. A bit-vector has its unsigned value, modulo 2<sup>128</sup>.
pub(crate) fn values(text: &str) -> Option<Vec<(&str, i128)>> {
    let tokens = contents(text)?;
    let (mut rest, mut pairs) = (&tokens[..], Vec::new());
    while !rest.is_empty() {
        let (name, value, tail) = match *rest {
            ["(", name, "(", "-", digits, ")", ")", ref tail @ ..] => {
                (name, decimal(digits)?.checked_neg()?, tail)
            }
            ["(", name, "(", "_", bits, _width, ")", ")", ref tail @ ..] => {
                (name, bit_vector(bits.strip_prefix("bv")?, 10)?, tail)
            }
            ["(", name, atom, ")", ref tail @ ..] => (name, constant(atom)?, tail),
            _ => return None,
        };
        pairs.push((name, value));
        rest = tail;
    }
    Some(pairs)
}

fn constant(atom: &str) -> Option<i128> {
    match atom.split_at_checked(2) {
        Some(("#b", digits)) => bit_vector(digits, 2),
        Some(("#x", digits)) => bit_vector(digits, 16),
        _ => atom.parse::<bool>().ok().map(i128::from).or(decimal(atom)),
    }
}

fn decimal(digits: &str) -> Option<i128> {
    digits.parse().ok()
}

fn bit_vector(digits: &str, radix: u32) -> Option<i128> {
    let bits = u128::from_str_radix(digits, radix).ok()?;
    Some(bits.cast_signed())
}

/// The tokens inside the outermost parentheses.
fn contents(text: &str) -> Option<Vec<&str>> {
    let inside = text.strip_prefix('(')?.strip_suffix(')')?;
    let mut tokens = Vec::new();
    for word in inside.split_ascii_whitespace() {
        for piece in word.split_inclusive(['(', ')']) {
            let (atom, bracket) = piece.split_at(piece.trim_end_matches(['(', ')']).len());
            let parts = [atom.trim_matches('|'), bracket];
            tokens.extend(parts.into_iter().filter(|token| !token.is_empty()));
        }
    }
    Some(tokens)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn replies_span_lines_and_strings_hide_parentheses() {
        let mut reader = Reader::default();
        reader.push(b"success\r\n; note (\nsat\n(error \"a )\nb\")\n((x\n");
        assert_eq!(reader.next_reply().unwrap(), "sat");
        assert_eq!(error(&reader.next_reply().unwrap()).unwrap(), "a ) b");
        assert_eq!(reader.next_reply(), None);
        reader.push(b" 1))");
        assert_eq!(reader.next_reply().unwrap(), "((x\n 1))");
    }

    #[test]
    fn every_spelling_of_a_value_is_read() {
        let text = "((a true) (|b| (- 7))(c #x1f)\n(d #b101) (e (_ bv9 4)) (f 12) (g false))";
        let read: Vec<_> = values(text).unwrap().iter().map(|pair| pair.1).collect();
        assert_eq!(read, [1, -7, 31, 5, 9, 12, 0]);
    }

    #[test]
    fn malformed_values_are_refused() {
        let huge = format!("((a {}))", "9".repeat(40));
        for text in ["sat", "((a))", "((a 1.5))", "((a #b))", "((a 1) b)", &huge] {
            assert_eq!(values(text), None, "{text}");
        }
    }

    #[test]
    fn cutting_the_stream_differently_changes_nothing() {
        let pieces: Vec<_> = "( ) \" | ; \n - _ bv1 #x é error sat".split(' ').collect();
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let text: Vec<_> = (0..20)
                .filter_map(|_| rng.choice(&pieces).copied())
                .collect();
            crate::fuzz_reply(text.join(if rng.bool() { " " } else { "" }).as_bytes());
        }
        crate::fuzz_reply(&[b"(".repeat(100_000), b"\xff)".repeat(100_000)].concat());
    }
}
