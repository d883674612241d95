//! The `--budget` flag: amounts and ranges, with or without units.

use std::str::FromStr;

use crate::model::{BudgetRange, Measure, units};

#[derive(Debug, Clone, PartialEq)]
pub struct Budgets {
    pub measure: Measure,
    /// Rising, each once. Times are in minutes.
    pub amounts: Vec<f64>,
    /// Where they were given as one range.
    pub range: Option<BudgetRange>,
    /// Where a comma may have been meant as part of a number.
    pub doubt: Option<String>,
    /// None was given, so this is the longest shift.
    pub is_whole_day: bool,
}

const UNITS: [(&str, Measure, f64); 3] =
    [("km", Measure::Distance, 1.0), ("min", Measure::Time, 1.0), ("h", Measure::Time, 60.0)];

impl FromStr for Budgets {
    type Err = String;

    /// A bare number takes the unit of the others, so that `4..8:1h` is in hours throughout.
    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.to_lowercase();
        let named: Vec<_> = UNITS.into_iter().filter(|(unit, ..)| text.contains(unit)).collect();
        let (_, measure, usual_factor) = named.first().copied().unwrap_or(UNITS[0]);
        if named.iter().any(|&(_, other, _)| other != measure) {
            return Err("it mixes distances and times; give one kind".into());
        }
        let amount = |part: &str| {
            let with_unit = UNITS
                .iter()
                .find_map(|(unit, _, factor)| Some((part.trim().strip_suffix(unit)?, *factor)));
            let (number, factor) =
                with_unit.or((named.len() < 2).then_some((part, usual_factor))).unwrap_or_default();
            let value: f64 = number.trim().parse().map_err(|_| {
                format!("\"{part}\" is not a budget; write 900, 900km, 8h or 90min")
            })?;
            units::amount("budget", if factor == 1.0 { value } else { units::tidy(value * factor) })
        };
        let (mut amounts, mut range) = (Vec::new(), None);
        for item in text.split(',') {
            let Some((from, rest)) = item.split_once("..") else {
                amounts.push(amount(item)?);
                continue;
            };
            let (to, step) =
                rest.split_once(':').ok_or("the range has no step; write it as 500..1500:100")?;
            amounts.extend(
                range
                    .insert(BudgetRange {
                        from: amount(from)?,
                        to: amount(to)?,
                        step: amount(step)?,
                    })
                    .budgets()?,
            );
        }
        amounts.sort_by(f64::total_cmp);
        amounts.dedup();
        if text.contains(',') {
            range = None;
        }
        Ok(Self { measure, amounts, range, doubt: doubt(&text), is_whole_day: false })
    }
}

/// A comma always parts budgets, also in 7,5h and 1,000.
fn doubt(text: &str) -> Option<String> {
    let (before, after) = text.split_once(',')?;
    let digits = after.split(|c: char| !c.is_ascii_digit()).next()?;
    let (whole, fraction) = (before.parse::<u32>().ok()?, digits.parse::<u32>().ok()?);
    let rest = &after[digits.len()..];
    let is_thousands = digits.len() == 3 && (digits.starts_with('0') || before.len() == 1);
    let is_decimal = digits.len() == 1 && before.len() < 3
        || digits.len() == 2 && (fraction < whole || rest.trim() == "h");
    let meant = match rest.contains([',', '.']) {
        _ if is_thousands => text.replace(',', ""),
        false if is_decimal => text.replace(',', "."),
        _ => return None,
    };
    Some(format!(
        "the budget {text} is a list, as commas part budgets; for one budget, write {meant}"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<(Measure, Vec<f64>), String> {
        text.parse().map(|budgets: Budgets| (budgets.measure, budgets.amounts))
    }

    #[test]
    fn lists_and_ranges_rise_and_share_their_unit() {
        assert_eq!(parse("800,500km,800"), Ok((Measure::Distance, vec![500.0, 800.0])));
        assert_eq!(parse("4..6:1h"), Ok((Measure::Time, vec![240.0, 300.0, 360.0])));
        assert_eq!(parse("1h..2h:30min"), Ok((Measure::Time, vec![60.0, 90.0, 120.0])));
    }

    #[test]
    fn a_comma_that_may_belong_to_a_number_still_parts_budgets_and_gets_a_word() {
        assert_eq!(parse("7,5h"), Ok((Measure::Time, vec![300.0, 420.0])));
        for (text, meant) in
            [("7,5h", "7.5h"), ("1,000", "1000"), ("12,25h", "12.25h"), ("1,500km", "1500km")]
        {
            assert!(doubt(text).unwrap().ends_with(&format!("write {meant}")), "{text}");
        }
        for text in ["500,800", "50,100", "26,40", "4h,8h", "2,3,4", "900"] {
            assert_eq!(doubt(text), None, "{text}");
        }
    }

    #[test]
    fn nonsense_is_refused() {
        for text in ["", "-5", "nan", "8h,500km", "1..2", "far", "1h,30min,5", "1e99"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
