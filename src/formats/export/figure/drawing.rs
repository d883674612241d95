//! A figure as plain shapes, and those as SVG.

use crate::formats::export::sketch::escaped;

/// From the top left.
pub type Spot = [f64; 2];

pub const BLACK: u32 = 0x1d232b;
pub const GREY: u32 = 0x646d7a;
pub const WHITE: u32 = 0xffffff;

pub struct Drawing {
    pub title: String,
    pub width: f64,
    pub height: f64,
    pub paths: Vec<Path>,
    pub texts: Vec<Text>,
}

pub struct Path {
    pub spots: Vec<Spot>,
    pub pen: Pen,
    /// One that is filled is also closed.
    pub fill: Option<u32>,
}

#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: u32,
    pub width: f64,
    /// The length of a dash, and of the gap after it.
    pub dashes: Option<[f64; 2]>,
}

pub struct Text {
    pub words: String,
    /// On its baseline.
    pub at: Spot,
    pub size: f64,
    pub colour: u32,
    pub anchor: Anchor,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// By its middle, and read from the bottom up.
    Upward,
}

impl Pen {
    pub const fn solid(colour: u32, width: f64) -> Self {
        Self { colour, width, dashes: None }
    }
}

impl Drawing {
    pub fn line(&mut self, spots: impl Into<Vec<Spot>>, pen: Pen) {
        self.paths.push(Path { spots: spots.into(), pen, fill: None });
    }

    pub fn text(&mut self, words: impl Into<String>, at: Spot, anchor: Anchor) {
        self.texts.push(Text { words: words.into(), at, size: 13.0, colour: BLACK, anchor });
    }

    /// 160 mm wide, as a page's text is. Its words stay text, for an editor to change.
    pub fn svg(&self) -> String {
        let Self { width, height, .. } = self;
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"160mm\" height=\"{:.1}mm\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"Inter, Helvetica, Arial, sans-serif\" \
             stroke-linejoin=\"round\">\n<title>{}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n",
            160.0 * height / width,
            escaped(&self.title),
        );
        svg.extend(self.paths.iter().map(Path::svg));
        svg.extend(self.texts.iter().map(Text::svg));
        svg + "</svg>\n"
    }
}

impl Path {
    fn svg(&self) -> String {
        let points: Vec<String> =
            self.spots.iter().map(|[x, y]| format!("{x:.2},{y:.2}")).collect();
        let start = match self.fill {
            Some(fill) => format!("polygon fill=\"#{fill:06x}\""),
            None => "polyline fill=\"none\"".into(),
        };
        let dashes = match self.pen.dashes {
            Some([dash, gap]) => format!(" stroke-dasharray=\"{dash} {gap}\""),
            None => String::new(),
        };
        let Pen { colour, width, .. } = self.pen;
        let pen = format!("stroke=\"#{colour:06x}\" stroke-width=\"{width}\"{dashes}");
        format!("<{start} {pen} points=\"{}\"/>\n", points.join(" "))
    }
}

impl Text {
    fn svg(&self) -> String {
        let Self { at: [x, y], size, colour, .. } = self;
        let anchor = match self.anchor {
            Anchor::Start => String::new(),
            Anchor::Middle => " text-anchor=\"middle\"".into(),
            Anchor::End => " text-anchor=\"end\"".into(),
            Anchor::Upward => {
                format!(" text-anchor=\"middle\" transform=\"rotate(-90 {x:.1} {y:.1})\"")
            }
        };
        let look = format!("font-size=\"{size}\" fill=\"#{colour:06x}\"{anchor}");
        format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {look}>{}</text>\n", escaped(&self.words))
    }
}
