//! Files load as people save them, and places in them are counted as editors do.

mod common;

use common::{model, with_body};
use mutact_model::ast::Span;
use mutact_syntax::{DecodeError, Source, decode};

#[test]
fn encodings_and_line_endings_do_not_matter() {
    let text = format!("% Größe\n{}input([a]).", with_body("x := 1"));
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let marked = format!("\u{feff}{text}");
    let variants: [Vec<u8>; 9] = [
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace(", ", ",\u{a0}").into(),
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        text.chars().map(|it| u8::try_from(it).unwrap()).collect(),
    ];
    for bytes in variants {
        let decoded = decode(&bytes).unwrap();
        assert!(decoded.starts_with("% Größe"));
        assert_eq!(model(&decoded), model(&text));
    }
}

#[test]
fn what_is_no_text_is_refused() {
    assert_eq!(
        decode(b"\x7fELF\x02\x01\0\0\0\0\0\0"),
        Err(DecodeError::Binary)
    );
    assert_eq!(decode(b"\xff\xfea\0b"), Err(DecodeError::BrokenUtf16));
    let folder = tempfile::tempdir().unwrap();
    let error = Source::read(folder.path().join("absent.pl")).unwrap_err();
    assert!(error.to_string().contains("absent.pl"));
}

#[test]
fn positions_count_characters_and_every_kind_of_line_ending() {
    let source = Source::new("m.DOT", "é\r\nb\röü x\n");
    let start = source.text().find('x').unwrap();
    assert_eq!(source.position(Span { start, end: start }), (3, 4));
    assert_eq!(
        [0, 1, 2, 3, 4, 9].map(|it| source.line(it)),
        ["", "é", "b", "öü x", "", ""]
    );
    assert!(source.is_mealy());
}

#[test]
fn a_long_line_is_clipped_around_the_place() {
    let source = Source::new("m.pl", format!("{0} here {0}", "é".repeat(5000)));
    let start = source.text().find("here").unwrap();
    let span = Span {
        start,
        end: start + 4,
    };
    let text = source.annotate(span, "look", "this", false);
    assert!(text.len() < 500 && text.contains("m.pl:1:5002"), "{text}");
    assert!(
        text.contains("é here é") && text.contains(" ^^^^ this"),
        "{text}"
    );
    assert!(source.annotate(span, "look", "this", true).contains('\x1b'));
}
