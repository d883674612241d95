//! What a list's next version does to a project: what is new, changed and gone.

use std::collections::HashSet;

use crate::formats::{Diagnostic, Setting, Warnings};
use crate::model::{Junction, ListId, NodeId, Project, Road, units};

#[derive(Debug, Default)]
pub struct Changes {
    pub new: Vec<String>,
    /// Each a place's name, and what has changed.
    pub changed: Vec<String>,
    /// Each a place's name, and what the user had set otherwise.
    pub kept: Vec<String>,
    /// Those that came from the same list, and are no longer in it. The import leaves them.
    pub gone: Vec<NodeId>,
    /// The places from before that a row stands for.
    matched: HashSet<NodeId>,
    /// The lists that this import has a new version of.
    lists: HashSet<ListId>,
}

/// Of one place.
#[derive(Default)]
pub struct Change {
    pub taken: Vec<String>,
    pub kept: Vec<String>,
    pub has_moved: bool,
}

impl Changes {
    /// Whether any row stands for a place that the project had.
    pub fn is_update(&self) -> bool {
        !self.matched.is_empty()
    }

    pub fn unchanged(&self) -> usize {
        self.matched.len().saturating_sub(self.changed.len())
    }

    /// Whether the list seems to be whole, and not only a part that was sent again.
    pub fn is_mostly_matched(&self) -> bool {
        self.matched.len() >= self.gone.len()
    }

    pub(super) fn record(&mut self, id: NodeId, name: &str, list: Option<ListId>, change: Change) {
        self.matched.insert(id);
        self.lists.extend(list);
        if !change.taken.is_empty() {
            self.changed.push(format!("{name}: {}", change.taken.join("; ")));
        }
        if !change.kept.is_empty() {
            self.kept.push(format!("{name}: {}", change.kept.join("; ")));
        }
    }

    /// A tour's start and end are the planner's own, whatever the list says.
    pub(super) fn conclude(&mut self, before: &Project) {
        let ends: Vec<NodeId> = before.shifts().into_iter().flat_map(|shift| shift.earns).collect();
        for place in before.network.all_places() {
            let is_of_a_list = place.list.is_some_and(|list| self.lists.contains(&list));
            if !is_of_a_list || self.matched.contains(&place.id) {
                continue;
            }
            if ends.contains(&place.id) {
                self.kept.push(format!(
                    "{}: no longer listed, but tours start or end there",
                    place.name
                ));
            } else {
                self.gone.push(place.id);
            }
        }
    }

    /// In a few lines, for the command line.
    pub fn summary(&self, project: &Project, are_gone_removed: bool) -> Warnings {
        let mut lines = Warnings::default();
        if !self.is_update() {
            return lines;
        }
        lines.push(format!(
            "the list updates the project: {} new, {} changed, {} unchanged and {} gone",
            self.new.len(),
            self.changed.len(),
            self.unchanged(),
            self.gone.len()
        ));
        for (what, items) in
            [("new", &self.new), ("changed", &self.changed), ("kept as set by hand", &self.kept)]
        {
            if !items.is_empty() {
                lines.push(format!("{what}: {}", units::list(items)));
            }
        }
        let gone = project.network.names(&self.gone);
        if !self.gone.is_empty() && are_gone_removed {
            lines.push(format!("removed, being gone from the list: {gone}"));
        } else if !self.gone.is_empty() {
            let line = format!("gone from the list, and still in the project: {gone}");
            lines.push(Diagnostic::new(line).settled_by(Setting::RemoveGone));
        }
        lines
    }

    /// A place that roads lead through stays as a junction, so that the network stays whole.
    pub fn remove_gone(&self, project: &mut Project) {
        let before = project.clone();
        let network = &mut project.network;
        let gone: HashSet<NodeId> = self.gone.iter().copied().collect();
        let touches = |road: &&Road| gone.contains(&road.from) || gone.contains(&road.to);
        let roads: Vec<Road> = network.roads.values().filter(touches).cloned().collect();
        let mut seen = HashSet::new();
        let mut through = HashSet::new();
        for end in roads.iter().flat_map(|road| [road.from, road.to]) {
            if !seen.insert(end) {
                through.insert(end);
            }
        }
        for id in &self.gone {
            network.unplaced.remove(id);
            if let Some(place) = network.places.remove(id)
                && through.contains(id)
            {
                network.put_junction(Junction::new(place.id, place.at));
            }
        }
        for road in roads {
            if network.position(road.from).is_none() || network.position(road.to).is_none() {
                network.roads.remove(&road.id);
            }
        }
        network.prune_bans();
        project.reserve_ids_of(&before);
        if before.plans_differently(project) {
            project.outdate_series();
        }
    }
}
