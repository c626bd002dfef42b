//! Where things are on the page, before any is drawn.

/// Pixels right and down.
pub(super) type Point = [f64; 2];

pub(super) const WIDTH: f64 = 1000.0;
/// The least distance from a node to the scene's edge.
pub(super) const MARGIN: f64 = 50.0;
/// The least and the greatest height of a scene.
pub(super) const HEIGHTS: [f64; 2] = [340.0, 940.0];

/// What a transmission covers.
pub(super) enum Disc {
    Circle(Point, f64),
    /// The points inside an odd number of these.
    Outlines(Vec<Vec<Point>>),
}

/// The network as seen from one side.
pub(super) struct View {
    /// Each node's place.
    pub(super) points: Vec<Point>,
    pub(super) discs: Vec<Disc>,
    /// Where the view starts, down the page, and how high it is.
    pub(super) top: f64,
    pub(super) height: f64,
    /// Which side that is, if there are several.
    pub(super) name: Option<&'static str>,
}

pub(super) struct Scene {
    /// One below another; at least one.
    pub(super) views: Vec<View>,
    /// What a disc stands for, if there are any.
    pub(super) disc_meaning: Option<&'static str>,
    /// A length in pixels, and what it stands for.
    pub(super) scale: Option<(f64, String)>,
    /// What the reader must know to read it.
    pub(super) remarks: Vec<&'static str>,
}

impl Scene {
    /// How far down the page it ends.
    pub(super) fn bottom(&self) -> f64 {
        self.views.last().map_or(0.0, |view| view.top + view.height)
    }
}
