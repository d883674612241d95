//! Undo and redo. A step is a whole earlier project, which shares all that did not change.

use super::{Edit, Project};

const MAX_STEPS: usize = 1000;

#[derive(Default)]
pub struct History {
    present: Snapshot,
    past: Vec<Snapshot>,
    future: Vec<Snapshot>,
    /// The last number given to a step or a revision.
    counter: u64,
}

/// Names a step of undo. Later steps have higher ones.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub struct StepId(u64);

/// The same number always means the same content, however it was reached.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Revisions {
    pub project: u64,
    /// Of all that is worth saving.
    pub work: u64,
    /// Of the network and the rules.
    pub network: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Worth {
    /// What the user made or asked for.
    Work,
    /// What was found unasked, such as a bound: it is saved with the rest, but is no reason to
    /// save.
    Extra,
}

/// The project after a step.
#[derive(Default, Clone)]
struct Snapshot {
    project: Project,
    step: StepId,
    label: &'static str,
    revisions: Revisions,
}

impl History {
    pub fn new(project: Project) -> Self {
        Self { present: Snapshot { project, ..Snapshot::default() }, ..Self::default() }
    }

    pub fn project(&self) -> &Project {
        &self.present.project
    }

    pub fn revisions(&self) -> Revisions {
        self.present.revisions
    }

    /// The last step that is in force.
    pub fn step(&self) -> StepId {
        self.present.step
    }

    /// Whether the step has not been undone.
    pub fn is_in_force(&self, step: StepId) -> bool {
        self.present.step == step || self.past.iter().any(|snapshot| snapshot.step == step)
    }

    /// Makes the edit a step of its own, unless it changes nothing.
    pub fn apply(&mut self, edit: Edit) -> bool {
        let before = self.present.clone();
        let label = edit.label();
        if !self.extend(edit) {
            return false;
        }
        self.present.step = StepId(self.counter);
        self.present.label = label;
        self.past.drain(..self.past.len().saturating_sub(MAX_STEPS - 1));
        self.past.push(before);
        self.future.clear();
        true
    }

    /// Makes the edit part of the last step.
    pub fn extend(&mut self, edit: Edit) -> bool {
        self.present.change(edit, Worth::Work, &mut self.counter)
    }

    /// Makes a late result part of an earlier step, as if it had come before all that followed.
    /// `edits_for` is asked of the project after that step, and after each later one.
    pub fn amend(&mut self, step: StepId, worth: Worth, edits_for: impl Fn(&Project) -> Vec<Edit>) {
        if !self.is_in_force(step) {
            return;
        }
        let snapshots = self.past.iter_mut().chain([&mut self.present]).chain(&mut self.future);
        for snapshot in snapshots.filter(|snapshot| snapshot.step >= step) {
            for edit in edits_for(&snapshot.project) {
                snapshot.change(edit, worth, &mut self.counter);
            }
        }
    }

    pub fn undo(&mut self) {
        Self::travel(&mut self.present, &mut self.past, &mut self.future);
    }

    pub fn redo(&mut self) {
        Self::travel(&mut self.present, &mut self.future, &mut self.past);
    }

    pub fn undo_label(&self) -> Option<&'static str> {
        if self.past.is_empty() { None } else { Some(self.present.label) }
    }

    pub fn redo_label(&self) -> Option<&'static str> {
        self.future.last().map(|snapshot| snapshot.label)
    }

    fn travel(present: &mut Snapshot, from: &mut Vec<Snapshot>, to: &mut Vec<Snapshot>) {
        if let Some(mut snapshot) = from.pop() {
            snapshot.project.reserve_ids_of(&present.project);
            to.push(std::mem::replace(present, snapshot));
        }
    }
}

impl Snapshot {
    fn change(&mut self, edit: Edit, worth: Worth, counter: &mut u64) -> bool {
        let before = self.project.clone();
        edit.apply(&mut self.project);
        if !before.differs(&self.project) {
            return false;
        }
        *counter += 1;
        self.revisions.project = *counter;
        if worth == Worth::Work {
            self.revisions.work = *counter;
        }
        if before.differs_in_network(&self.project) {
            self.revisions.network = *counter;
        }
        true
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

    /// With columns, places from a list, and a row without a position.
    fn listed_case(seed: u64) -> Project {
        let mut project = random_case(seed, 10).0;
        let network = &mut project.network;
        network.columns = vec!["Phone".into(), "Note".into()].into();
        network.places[&NodeId(1)].list = Some(ListId(1));
        let place = Place::new(network.next_node_id(), "Lost", Point::default(), 2.0);
        network.unplaced.insert(place.id, Unplaced { row: 7, reason: "none".into(), place });
        project
    }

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
            PlaceChange::Ref(Some(name.clone())),
            PlaceChange::Cell(rng.random_range(0..3), name.clone()),
            PlaceChange::FollowList,
        ];
        let roads = [
            RoadChange::Length(Length::Drawn),
            RoadChange::Minutes(Some(amount)),
            RoadChange::OneWay(true),
            RoadChange::Closed(true),
            RoadChange::Reverse,
            RoadChange::Shape(vec![at]),
        ];
        let ends = project.network.roads.get(&road).map(|road| road.to);
        let ban = Ban {
            at: ends.unwrap_or(node),
            from: road,
            onto: vec![RoadId(rng.random_range(1..8))],
        };
        let edits = [
            Edit::AddPlace { anchor: first, name: name.clone(), profit: amount },
            Edit::PutOnMap(node, first),
            Edit::AddRoad(first, second),
            Edit::Connect(vec![(node, other)], 1.3),
            Edit::Move(vec![(node, at)]),
            Edit::ForbidTurn(ban.clone()),
            Edit::AllowTurn(ban),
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

    fn rename(name: &str) -> Edit {
        Edit::Places(vec![NodeId(1)], PlaceChange::Name(name.into()))
    }

    fn set_budget(budget: f64) -> Edit {
        Edit::Settings(Settings { budget: Some(budget), ..Settings::default() })
    }

    #[test]
    fn an_amendment_is_undone_with_its_own_step_and_no_other() {
        let mut history = History::new(crate::testing::project(&[1.0], &[]));
        history.apply(rename("A"));
        let step = history.step();
        history.apply(rename("B"));
        history.apply(rename("C"));
        history.undo();
        history.amend(step, Worth::Work, |_| vec![set_budget(7.0)]);
        history.redo();
        let mut budgets = Vec::new();
        for _ in 0..4 {
            budgets.push(history.project().settings.budget);
            history.undo();
        }
        assert_eq!(budgets, [Some(7.0), Some(7.0), Some(7.0), None]);
        history.apply(rename("D"));
        history.amend(step, Worth::Work, |_| vec![set_budget(8.0)]);
        assert_eq!(history.project().settings.budget, None);
    }

    #[test]
    fn each_revision_follows_only_its_own_content() {
        let mut history = History::new(crate::testing::project(&[1.0], &[]));
        history.apply(rename("A"));
        history.apply(set_budget(7.0));
        history.amend(history.step(), Worth::Extra, |_| vec![set_budget(8.0)]);
        assert_eq!(history.revisions(), Revisions { network: 1, work: 2, project: 3 });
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
        let reopened = read(&write(history.project()).unwrap(), &mut Default::default()).unwrap();
        assert_eq!(next(&reopened), (4, 2, 2));
    }

    #[test]
    fn any_edits_survive_saving_and_are_undone_and_redone_exactly() {
        for seed in 0..60 {
            let (rng, mut history) = (&mut rng(seed), History::new(listed_case(seed)));
            let mut states = vec![history.project().clone()];
            for _ in 0..40 {
                if history.apply(random_edit(rng, history.project())) {
                    states.push(history.project().clone());
                }
                assert_eq!(history.project(), states.last().unwrap(), "seed {seed}");
                assert_eq!(
                    &read(&write(history.project()).unwrap(), &mut Default::default()).unwrap(),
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
