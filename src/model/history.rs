//! Undo and redo. A step is a whole earlier project, which shares all that did not change.

use super::{Edit, Project};

const MAX_STEPS: usize = 1000;

#[derive(Default)]
pub struct History {
    present: Snapshot,
    past: Vec<(&'static str, Snapshot)>,
    future: Vec<(&'static str, Snapshot)>,
    revisions: u64,
}

#[derive(Default, Clone)]
struct Snapshot {
    project: Project,
    revision: u64,
}

impl History {
    pub fn new(project: Project) -> Self {
        Self { present: Snapshot { project, revision: 0 }, ..Self::default() }
    }

    pub fn project(&self) -> &Project {
        &self.present.project
    }

    /// The same number always means the same project, however it was reached.
    pub fn revision(&self) -> u64 {
        self.present.revision
    }

    /// Makes the edit a step of its own, unless it changes nothing.
    pub fn apply(&mut self, edit: Edit) -> bool {
        let (label, before) = (edit.label(), self.present.clone());
        let changed = self.extend(edit);
        if changed {
            self.past.drain(..self.past.len().saturating_sub(MAX_STEPS - 1));
            self.past.push((label, before));
            self.future.clear();
        }
        changed
    }

    /// Makes the edit part of the last step.
    pub fn extend(&mut self, edit: Edit) -> bool {
        let before = self.present.project.clone();
        edit.apply(&mut self.present.project);
        let changed = before.differs(&self.present.project);
        if changed {
            self.revisions += 1;
            self.present.revision = self.revisions;
        }
        changed
    }

    pub fn undo(&mut self) {
        Self::step(&mut self.present, &mut self.past, &mut self.future);
    }

    pub fn redo(&mut self) {
        Self::step(&mut self.present, &mut self.future, &mut self.past);
    }

    pub fn undo_label(&self) -> Option<&'static str> {
        self.past.last().map(|step| step.0)
    }

    pub fn redo_label(&self) -> Option<&'static str> {
        self.future.last().map(|step| step.0)
    }

    fn step(
        present: &mut Snapshot,
        from: &mut Vec<(&'static str, Snapshot)>,
        to: &mut Vec<(&'static str, Snapshot)>,
    ) {
        if let Some((label, mut snapshot)) = from.pop() {
            snapshot.project.reserve_ids_of(&present.project);
            to.push((label, std::mem::replace(present, snapshot)));
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::formats::project::{read, write};
    use crate::model::*;
    use crate::solver::Rng;
    use crate::testing::{random_case, rng};

    /// Often names things that do not exist.
    fn random_edit(rng: &mut Rng, project: &Project) -> Edit {
        let (node, other, road) = (
            NodeId(rng.random_range(1..14)),
            NodeId(rng.random_range(1..14)),
            RoadId(rng.random_range(1..20)),
        );
        let (at, amount) =
            (Point::new(rng.random_range(-50.0..50.0), rng.random()), rng.random_range(0.0..99.0));
        let anchors =
            [Anchor::Node(node), Anchor::Node(other), Anchor::OnRoad(road, at), Anchor::Ground(at)];
        let [first, second] = [(); 2].map(|()| *anchors.choose(rng).unwrap());
        let name = String::from(*["", "Łódź", "a \"b\"\n\\", "format: 9"].choose(rng).unwrap());
        let places = [
            PlaceChange::Name(name.clone()),
            PlaceChange::Profit(amount),
            PlaceChange::ScaleProfit(1e8),
            PlaceChange::StopTime(Some(amount)),
            PlaceChange::Visit(VisitRule::Must),
        ];
        let roads = [
            RoadChange::Length(Length::Drawn),
            RoadChange::Minutes(Some(amount)),
            RoadChange::OneWay(true),
            RoadChange::Closed(true),
            RoadChange::Reverse,
            RoadChange::Shape(vec![at]),
        ];
        let edits = [
            Edit::AddPlace { anchor: first, name: name.clone(), profit: amount },
            Edit::AddRoad(first, second),
            Edit::Connect(vec![(node, other)], 1.3),
            Edit::Move(vec![(node, at)]),
            Edit::Delete(vec![Item::Node(node), Item::Road(road)]),
            Edit::Places(vec![node, other], places.choose(rng).unwrap().clone()),
            Edit::Roads(vec![road], roads.choose(rng).unwrap().clone()),
            Edit::Rules(Rules {
                depot: Some(node),
                end: End::Place(other),
                departure: Some(480),
                ..project.rules
            }),
            Edit::Settings(Settings { budget: Some(amount), ..project.settings }),
            Edit::Solve(Series::new(
                project.next_series_id(),
                Measure::Time,
                vec![amount],
                Search::default(),
            )),
            Edit::Series(
                SeriesId(1),
                [SeriesChange::Name(name), SeriesChange::Hidden(true), SeriesChange::Delete]
                    .choose(rng)
                    .unwrap()
                    .clone(),
            ),
            Edit::Import(Box::new(random_case(rng.random(), 8).0)),
        ];
        edits.choose(rng).unwrap().clone()
    }

    #[test]
    fn an_id_is_never_used_twice_through_deleting_undoing_and_saving() {
        let next = |project: &Project| {
            let network = &project.network;
            (network.next_node_id().0, network.next_road_id().0, project.next_series_id().0)
        };
        let mut history = History::new(crate::testing::project(&[1.0; 3], &[(1, 3, 5.0)]));
        let series = Series::new(SeriesId(1), Measure::Time, vec![1.0], Search::default());
        history.apply(Edit::Solve(series));
        history.undo();
        history.apply(Edit::Delete(vec![Item::Node(NodeId(3))]));
        assert_eq!(next(history.project()), (4, 2, 2));
        let reopened = read(&write(history.project()).unwrap(), &mut Vec::new()).unwrap();
        assert_eq!(next(&reopened), (4, 2, 2));
    }

    #[test]
    fn any_edits_survive_saving_and_are_undone_and_redone_exactly() {
        for seed in 0..60 {
            let (rng, mut history) = (&mut rng(seed), History::new(random_case(seed, 10).0));
            let mut states = vec![history.project().clone()];
            for _ in 0..40 {
                if history.apply(random_edit(rng, history.project())) {
                    states.push(history.project().clone());
                }
                assert_eq!(history.project(), states.last().unwrap(), "seed {seed}");
                assert_eq!(
                    &read(&write(history.project()).unwrap(), &mut Vec::new()).unwrap(),
                    history.project(),
                    "seed {seed}"
                );
            }
            for state in states.iter().rev().skip(1) {
                history.undo();
                assert_eq!(history.project(), state, "seed {seed}");
            }
            assert_eq!(history.undo_label(), None);
            states.iter().for_each(|_| history.redo());
            assert_eq!(history.project(), states.last().unwrap(), "seed {seed}");
        }
    }
}
