//! SVG into PNG or PDF, with a font of our own so that text shows on a machine that has none.

use krilla::geom::Size;
use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::fontdb::Source;
use resvg::usvg::{Options, Tree};
use std::io;
use std::sync::Arc;

/// Pixels for each SVG unit: enough to stay sharp on a dense screen.
const DENSITY: f32 = 1.6;
/// Points for each SVG unit, so that a plot is about as wide as a page's text.
const POINTS: f32 = 0.45;

fn parse(svg: &str) -> io::Result<Tree> {
    let mut options = Options::default();
    options.fontdb_mut().load_font_source(Source::Binary(Arc::new(dejavu::sans::regular())));
    options.fontdb_mut().set_sans_serif_family("DejaVu Sans");
    Tree::from_str(svg, &options).map_err(io::Error::other)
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

/// An SVG document as one page of PDF.
#[doc(hidden)]
pub fn svg_to_pdf(svg: &str) -> io::Result<Vec<u8>> {
    let tree = parse(svg)?;
    let size = Size::from_wh(tree.size().width() * POINTS, tree.size().height() * POINTS)
        .ok_or_else(|| io::Error::other("the picture is empty"))?;
    let mut document = krilla::Document::new();
    let mut page = document.start_page_with(PageSettings::new(size));
    page.surface().draw_svg(&tree, size, SvgSettings::default());
    page.finish();
    document.finish().map_err(io::Error::other)
}

#[cfg(test)]
mod tests {
    #[test]
    fn text_shows_in_a_png() {
        let render = |text| {
            let start = r#"<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20">"#;
            let svg =
                format!(r#"{start}<text y="15" font-family="sans-serif">{text}</text></svg>"#);
            super::svg_to_png(&svg).unwrap()
        };
        assert_ne!(render("a"), render("b"));
    }
}
