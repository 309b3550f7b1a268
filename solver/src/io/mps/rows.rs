//! The sections that describe rows: ROWS, RHS and RANGES.

use super::sets::SetFilter;
use crate::io::error::{Cause, Fault};
use crate::io::growth::push;
use crate::io::name_table::{Interned, NameTable};
use crate::io::number::parse_number;
use crate::io::numerals::Numerals;
use crate::io::relation::Relation;
use crate::io::text::{excerpt, look_up};
use crate::io::warning::{Doubt, Warnings};

const ROW_TYPES: [(&str, Option<Relation>); 4] = [
    ("E", Some(Relation::Equal)),
    ("L", Some(Relation::AtMost)),
    ("G", Some(Relation::AtLeast)),
    ("N", None),
];

struct Constraint {
    relation: Relation,
    right_hand_side: Option<f64>,
    range: Option<f64>,
}

/// What a row's name stands for.
#[derive(Clone, Copy)]
pub enum Target {
    Constraint(u32),
    Objective,
    SpareFreeRow,
}

/// A row's name and a number, as the records of COLUMNS, RHS and RANGES hold them.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub name: &'a [u8],
    pub target: Target,
    pub value: f64,
}

#[derive(Default)]
pub struct Rows {
    pub names: NameTable,
    constraints: Vec<Constraint>,
    free_rows: NameTable,
    /// The name after OBJNAME.
    pub chosen_objective: Option<Vec<u8>>,
    /// The objective's place in `free_rows`.
    objective: Option<u32>,
    objective_right_hand_side: Option<f64>,
    right_hand_side_sets: SetFilter,
    range_sets: SetFilter,
}

impl Rows {
    pub fn declare(&mut self, fields: &[&[u8]], line: u64, warnings: &mut Warnings) -> Result<(), Fault> {
        let &[code, name @ [_, ..]] = fields else {
            return Err(match fields {
                // Each of several objectives has a priority, a weight and two tolerances.
                [b"N" | b"n", _, numbers @ ..]
                    if numbers.len() == 4 && numbers.iter().all(|number| parse_number(number).is_ok()) =>
                {
                    Cause::SeveralObjectives.into()
                }
                _ => Cause::WrongFields("a row type and a name").into(),
            });
        };
        let relation = look_up(&ROW_TYPES, code)
            .ok_or_else(|| Cause::WrongWord { expected: "row type N, L, G or E", found: excerpt(code) })?;
        let (table, other_table) = match relation {
            Some(_) => (&mut self.names, &self.free_rows),
            None => (&mut self.free_rows, &self.names),
        };
        let (Interned::New(index), None) = (table.intern(name)?, other_table.find(name)) else {
            return Err(Cause::RepeatedRow(excerpt(name)).into());
        };
        if let Some(relation) = relation {
            push(&mut self.constraints, Constraint { relation, right_hand_side: None, range: None });
        } else if self.chosen_objective.as_ref().map_or(index == 0, |chosen| chosen == name) {
            self.objective = Some(index);
        } else {
            warnings.add(Doubt::SpareFreeRow, name, Some(line));
        }
        Ok(())
    }

    /// To be called once every row is declared.
    pub fn check_objective(&self, warnings: &mut Warnings) -> Result<(), Fault> {
        match (self.objective, &self.chosen_objective) {
            (Some(_), _) => {}
            (None, Some(chosen)) => return Err(Cause::UnknownObjective(excerpt(chosen)).into()),
            (None, None) => warnings.add(Doubt::NoObjective, b"", None),
        }
        Ok(())
    }

    /// Reads one pair or two, or says that `expected` was.
    #[inline(always)]
    pub fn pairs<'a>(
        &self,
        fields: &[&'a [u8]],
        expected: &'static str,
        numerals: &mut Numerals,
    ) -> Result<[Option<Pair<'a>>; 2], Fault> {
        match *fields {
            [name, value] => Ok([Some(self.pair(name, value, numerals)?), None]),
            [name, value, second_name, second_value] => Ok([
                Some(self.pair(name, value, numerals)?),
                Some(self.pair(second_name, second_value, numerals)?),
            ]),
            _ => Err(Cause::WrongFields(expected).into()),
        }
    }

    #[inline(always)]
    fn pair<'a>(&self, name: &'a [u8], value: &[u8], numerals: &mut Numerals) -> Result<Pair<'a>, Fault> {
        let target = match self.names.find(name) {
            Some(row) => Target::Constraint(row),
            None => match self.free_rows.find(name) {
                None => return Err(Cause::UnknownRow(excerpt(name)).into()),
                found if found == self.objective => Target::Objective,
                Some(_) => Target::SpareFreeRow,
            },
        };
        Ok(Pair { name, target, value: numerals.parse(value)? })
    }

    /// Pairs come in twos, so an odd count shows that the set's name is there.
    fn set_and_pairs<'a>(
        &self,
        fields: &[&'a [u8]],
        numerals: &mut Numerals,
    ) -> Result<(&'a [u8], [Option<Pair<'a>>; 2]), Fault> {
        let (set, pairs) = fields.split_at(fields.len() % 2);
        let pairs =
            self.pairs(pairs, "a set name, then one or two pairs of a row name and a number", numerals)?;
        Ok((set.first().copied().unwrap_or_default(), pairs))
    }

    pub fn read_right_hand_sides(
        &mut self,
        fields: &[&[u8]],
        line: u64,
        numerals: &mut Numerals,
        warnings: &mut Warnings,
    ) -> Result<(), Fault> {
        let (set, pairs) = self.set_and_pairs(fields, numerals)?;
        if let Some(set) = self.right_hand_side_sets.later_set(set) {
            warnings.add(Doubt::LaterSet("RHS"), set, Some(line));
            return Ok(());
        }
        for pair in pairs.into_iter().flatten() {
            let (slot, possible) = match pair.target {
                Target::Constraint(row) => {
                    let constraint = &mut self.constraints[row as usize];
                    (&mut constraint.right_hand_side, constraint.relation.can_meet(pair.value))
                }
                Target::Objective => (&mut self.objective_right_hand_side, pair.value.is_finite()),
                Target::SpareFreeRow => continue,
            };
            if !possible {
                return Err(Cause::infinite_right_hand_side(pair.value).into());
            }
            set_once(slot, pair, "right-hand side")?;
        }
        Ok(())
    }

    pub fn read_ranges(
        &mut self,
        fields: &[&[u8]],
        line: u64,
        numerals: &mut Numerals,
        warnings: &mut Warnings,
    ) -> Result<(), Fault> {
        let (set, pairs) = self.set_and_pairs(fields, numerals)?;
        if let Some(set) = self.range_sets.later_set(set) {
            warnings.add(Doubt::LaterSet("RANGES"), set, Some(line));
            return Ok(());
        }
        for pair in pairs.into_iter().flatten() {
            match pair.target {
                Target::Constraint(row) => {
                    set_once(&mut self.constraints[row as usize].range, pair, "range")?
                }
                _ => warnings.add(Doubt::RangeOnFreeRow, pair.name, Some(line)),
            }
        }
        Ok(())
    }

    /// The objective's constant, which the file holds as if moved to the right-hand side.
    pub fn constant(&self) -> f64 {
        0.0 - self.objective_right_hand_side.unwrap_or(0.0)
    }

    /// The ranged rows whose right-hand side is their upper bound.
    pub fn ranged_from_upper(&self) -> Vec<usize> {
        let is_from_upper = |row: &Constraint| {
            matches!((row.relation, row.range), (Relation::AtMost, Some(_)) | (Relation::Equal, Some(..0.0)))
        };
        (0..self.constraints.len()).filter(|&row| is_from_upper(&self.constraints[row])).collect()
    }

    /// The lower and the upper bounds.
    pub fn bounds(&self, numerals: &mut Numerals) -> (Vec<f64>, Vec<f64>) {
        self.constraints.iter().map(|row| row.bounds(numerals)).unzip()
    }
}

fn set_once(slot: &mut Option<f64>, pair: Pair<'_>, what: &'static str) -> Result<(), Fault> {
    match slot.replace(pair.value) {
        Some(_) => Err(Cause::RepeatedValue { row: excerpt(pair.name), what }.into()),
        None => Ok(()),
    }
}

impl Constraint {
    fn bounds(&self, numerals: &mut Numerals) -> (f64, f64) {
        let side = self.right_hand_side.unwrap_or(0.0);
        let width = self.range.map_or(f64::INFINITY, f64::abs);
        match (self.relation, self.range) {
            (Relation::AtMost | Relation::AtLeast, None) if side.is_infinite() => (-width, width),
            (Relation::Equal, None) => (side, side),
            (Relation::AtMost, _) | (Relation::Equal, Some(..0.0)) => (numerals.add(side, -width), side),
            (Relation::AtLeast | Relation::Equal, _) => (side, numerals.add(side, width)),
        }
    }
}
