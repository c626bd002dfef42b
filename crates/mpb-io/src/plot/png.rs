//! SVG into PNG, with a font of our own so that text shows on a machine that has none.

use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{Font, FontData, FontKey, FontResolver, Options, Resolvers, Tree};
use std::io;

/// Pixels for each SVG unit: enough to stay sharp on a dense screen.
const DENSITY: f32 = 1.6;

/// The shapes of an SVG document, with all text as outlines of DejaVu Sans.
pub(super) fn parse(svg: &str) -> io::Result<Tree> {
    let resolvers = Resolvers { font: &OneFont, ..Resolvers::default() };
    Tree::from_str(svg, &Options::default(), &resolvers).map_err(io::Error::other)
}

/// Renders an SVG document as a PNG on white.
pub(crate) fn svg_to_png(svg: &str) -> io::Result<Vec<u8>> {
    let tree = parse(svg)?;
    let [width, height] =
        [tree.size().width(), tree.size().height()].map(|side| (side * DENSITY).ceil() as u32);
    let mut pixels =
        Pixmap::new(width, height).ok_or_else(|| io::Error::other("the picture is too large"))?;
    pixels.fill(Color::WHITE);
    resvg::render(&tree, Transform::from_scale(DENSITY, DENSITY), &mut pixels.as_mut());
    pixels.encode_png().map_err(io::Error::other)
}

#[derive(Debug)]
struct OneFont;

impl FontResolver for OneFont {
    fn select_font(&self, _: &Font) -> Option<FontKey> {
        Some(FontKey(0))
    }

    fn select_fallback(&self, _: char, _: &Font, _: &[FontKey]) -> Option<FontKey> {
        None
    }

    fn load(&self, _: FontKey) -> Option<FontData> {
        Some(FontData::new(dejavu::sans::regular(), 0))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn text_shows_in_a_png() {
        let render = |text| {
            let svg = format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><text y="15">{text}</text></svg>"#
            );
            super::svg_to_png(&svg).unwrap()
        };
        assert_ne!(render("a"), render("b"));
    }
}
