//! Every colour, font and spacing of the window.

use std::sync::Arc;

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow,
    Stroke, Style, TextStyle, Theme, Ui, vec2,
};

use crate::formats::TYPEFACE;
use crate::formats::export::figure::SERIES_COLOURS;

pub struct Colours {
    pub panel: Color32,
    pub field: Color32,
    pub button: Color32,
    pub hovered: Color32,
    pub line: Color32,
    pub text: Color32,
    pub weak: Color32,
    pub accent: Color32,
    pub on_accent: Color32,
    pub accent_wash: Color32,
    /// The pinned tour, and marks that must stand apart from the accent.
    pub second: Color32,
    pub good: Color32,
    pub bad: Color32,
    pub water: Color32,
    pub land: Color32,
    pub border: Color32,
    pub road: Color32,
    pub street: Color32,
    pub main_street: Color32,
    pub motorway: Color32,
    /// The edge of a street.
    pub kerb: Color32,
    pub place: Color32,
    pub series: [Color32; 7],
}

const fn hex(rgb: u32) -> Color32 {
    Color32::from_rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
}

#[rustfmt::skip]
pub const LIGHT: Colours = Colours {
    panel: hex(0xf7f8fa), field: hex(0xffffff), button: hex(0xe9ecf0), hovered: hex(0xdde2e8),
    line: hex(0xd9dde3), text: hex(0x1d232b), weak: hex(0x646d7a),
    accent: hex(0x1769d2), on_accent: hex(0xffffff), accent_wash: hex(0xd9e7fa),
    second: hex(0xcf6a00), good: hex(0x00795a), bad: hex(0xc0392b),
    water: hex(0xcfe0ec), land: hex(0xf3f2ed), border: hex(0xc4bfc9),
    road: hex(0xa9afb8), place: hex(0x59636f),
    street: hex(0xffffff), main_street: hex(0xfdf3d0), motorway: hex(0xf8dfae), kerb: hex(0xd3d0c7),
    series: {
        let [a, b, c, d, e, f, g] = SERIES_COLOURS;
        [hex(a), hex(b), hex(c), hex(d), hex(e), hex(f), hex(g)]
    },
};

#[rustfmt::skip]
const DARK: Colours = Colours {
    panel: hex(0x1b1e23), field: hex(0x131519), button: hex(0x2b3038), hovered: hex(0x373e48),
    line: hex(0x31363f), text: hex(0xe4e7ec), weak: hex(0x98a1ae),
    accent: hex(0x5ea4ff), on_accent: hex(0x0b1524), accent_wash: hex(0x203a5c),
    second: hex(0xf5a742), good: hex(0x45c9a0), bad: hex(0xff7b6e),
    water: hex(0x131c27), land: hex(0x24282e), border: hex(0x4b4d5a),
    road: hex(0x555d69), place: hex(0xa5aebb),
    street: hex(0x3a4049), main_street: hex(0x504f4b), motorway: hex(0x665c48), kerb: hex(0x1d2025),
    series: [
        hex(0x5ea4ff), hex(0xf0a830), hex(0x2fc49b), hex(0xe08fbd),
        hex(0xf06838), hex(0xf0e442), hex(0xbbbbbb),
    ],
};

pub fn colours(ui: &Ui) -> &'static Colours {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

impl Colours {
    /// The first is the accent, so that a plan of one tour has no other colour.
    pub fn of_tour(&self, tour: usize) -> Color32 {
        self.series[tour % self.series.len()]
    }
}

pub fn install(ctx: &Context) {
    let mut fonts = FontDefinitions::default();
    let files: [(&str, &'static [u8]); 3] = [
        ("text", TYPEFACE),
        ("bold", include_bytes!("../../../assets/fonts/Inter-SemiBold.otf")),
        ("icons", lucide_icons::LUCIDE_FONT_BYTES),
    ];
    fonts.font_data.extend(
        files.map(|(name, bytes)| (name.to_owned(), Arc::new(FontData::from_static(bytes)))),
    );
    let fallbacks = fonts.families.remove(&FontFamily::Proportional).unwrap_or_default();
    for (family, first) in [(FontFamily::Proportional, "text"), (bold(0.0).family, "bold")] {
        fonts
            .families
            .insert(family, [vec![first.into(), "icons".into()], fallbacks.clone()].concat());
    }
    ctx.set_fonts(fonts);
    ctx.style_mut_of(Theme::Light, |style| dress(style, &LIGHT));
    ctx.style_mut_of(Theme::Dark, |style| dress(style, &DARK));
}

fn dress(style: &mut Style, colours: &Colours) {
    let sizes = [(TextStyle::Body, 13.0), (TextStyle::Button, 13.0), (TextStyle::Small, 11.0)];
    style.text_styles.extend(sizes.map(|(text, size)| (text, FontId::proportional(size))));
    style.text_styles.insert(TextStyle::Heading, bold(16.0));
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.3;

    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(6.0, 6.0);
    spacing.button_padding = vec2(8.0, 3.0);
    spacing.interact_size = vec2(24.0, 24.0);
    spacing.menu_margin = Margin::same(8);
    spacing.slider_rail_height = 4.0;
    spacing.indent = 14.0;
    // A bar that takes its own room covers nothing, and shows that there is more.
    spacing.scroll = egui::style::ScrollStyle {
        bar_width: 5.0,
        bar_inner_margin: 3.0,
        ..egui::style::ScrollStyle::solid()
    };
    spacing.tooltip_width = 320.0;

    let visuals = &mut style.visuals;
    visuals.panel_fill = colours.panel;
    visuals.window_fill = colours.panel;
    visuals.extreme_bg_color = colours.field;
    visuals.faint_bg_color = colours.button.gamma_multiply(0.5);
    visuals.weak_text_color = Some(colours.weak);
    visuals.hyperlink_color = colours.accent;
    visuals.selection.bg_fill = colours.accent_wash;
    visuals.selection.stroke = Stroke::new(1.0, colours.accent);
    visuals.menu_corner_radius = CornerRadius::same(8);
    visuals.window_stroke = Stroke::new(1.0, colours.line);
    visuals.popup_shadow =
        Shadow { offset: [0, 3], blur: 12, spread: 0, color: Color32::from_black_alpha(36) };
    visuals.slider_trailing_fill = true;
    visuals.indent_has_left_vline = false;
    visuals.handle_shape = egui::style::HandleShape::Circle;
    // A blinking caret would keep an idle window drawing.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    let looks = [
        (&mut widgets.noninteractive, colours.panel, colours.line),
        (&mut widgets.inactive, colours.button, colours.line),
        (&mut widgets.hovered, colours.hovered, colours.weak.gamma_multiply(0.5)),
        (&mut widgets.active, colours.hovered, colours.accent),
        (&mut widgets.open, colours.hovered, colours.line),
    ];
    for (look, fill, outline) in looks {
        (look.bg_fill, look.weak_bg_fill, look.bg_stroke) = (fill, fill, Stroke::new(1.0, outline));
        (look.fg_stroke, look.corner_radius, look.expansion) =
            (Stroke::new(1.3, colours.text), CornerRadius::same(5), 0.0);
    }
}
