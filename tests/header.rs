//! The committed header is the generated one.

#[test]
fn the_header_is_up_to_date() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/cyclemean.h"));
    assert!(generated == include_str!("../include/cyclemean.h"), "run `make header`");
}
