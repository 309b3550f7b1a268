//! The analysis: chooses the form of the Newton system and its ordering, by the work that they predict.
//!
//! Ordering can cost more than all iterations. So the likeliest form is analysed first, and every other try gets only a share
//! of the work that it could save.

use std::sync::Arc;

use super::plan::{Costs, FLOPS_PER_WORK, Plan, USUAL_ITERATIONS};
use super::reduction::{Form, Kind, Nodes, Reduction};
use crate::cholesky::{
    Budget, Graph, Halt, Layout, Ordering, SymmetricMatrix, minimum_degree, nested_dissection,
};
use crate::profile::Task;
use crate::threads::{Speculation, Threads};
use crate::transform::ScaledLp;

/// A form that suits an LP takes less than this for each entry that is guessed. It is tried if the best so far takes more.
const RUN_WORK_PER_GUESS: f64 = 300.0;

/// Another form or ordering may take this share of the work that it could save.
const TRIAL_SHARE: f64 = 0.3;

/// Few orderings take less than this for each node, or for each node and edge. None is begun that cannot afford it.
const ORDERING_WORK_PER_NODE: f64 = 250.0;
const ORDERING_WORK_PER_SIZE: u64 = 12;

/// What nested dissection usually takes for each node and edge of a graph. It is not begun if that cannot be afforded.
const DISSECTION_WORK_PER_SIZE: f64 = 100.0;

/// The memory of the analysis for each edge, at its peak in nested dissection.
const ANALYSIS_BYTES_PER_END: u64 = 32;

/// The memory of the method's vectors, and of its copy of the matrix.
const BYTES_PER_VARIABLE: u64 = 228;
const BYTES_PER_NONZERO: u64 = 20;

/// What an analysis, and the method after it, may take.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The work of the analysis.
    pub work: u64,
    /// The method's memory.
    pub bytes: u64,
}

/// Why the method will not run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// It needs this much memory, or more.
    Memory(u64),
    /// The analysis would take too long.
    Work,
    /// The caller has stopped the analysis.
    Stopped,
}

impl Plan {
    /// Analyses `lp`, for as long as that `is_wanted`. Also returns the work that it took.
    pub fn new(
        lp: &ScaledLp,
        limits: Limits,
        threads: &Threads,
        is_wanted: &mut dyn FnMut() -> bool,
    ) -> (Result<Self, Refusal>, u64) {
        let _timer = Task::Ordering.begin();
        let mut analysis = Analysis::new(lp, limits, is_wanted);
        (analysis.run(threads), analysis.budget.spent)
    }

    #[cfg(test)]
    pub(super) fn in_form(lp: &ScaledLp, form: Form) -> Self {
        let (limits, mut is_wanted) = (Limits { work: u64::MAX, bytes: u64::MAX }, || true);
        let mut analysis = Analysis::new(lp, limits, &mut is_wanted);
        analysis.try_form(&Nodes::new(lp), form).unwrap();
        analysis.lay_out_best().unwrap()
    }
}

fn vector_bytes(lp: &ScaledLp) -> u64 {
    BYTES_PER_VARIABLE * lp.variables() as u64 + BYTES_PER_NONZERO * lp.entries as u64
}

struct Candidate {
    reduction: Reduction,
    matrix: SymmetricMatrix,
    graph: Arc<Graph>,
    ordering: Ordering,
    costs: Costs,
    is_dissected: bool,
}

impl Candidate {
    /// What dissection could save: it spares flops, and hardly any entries.
    fn work_of_flops(&self) -> f64 {
        USUAL_ITERATIONS * self.ordering.size().flops / FLOPS_PER_WORK
    }

    fn work_of_dissection(&self) -> f64 {
        DISSECTION_WORK_PER_SIZE * self.graph.size() as f64
    }
}

/// A dissection on another thread, and the work that it took.
type Ahead = Speculation<(Result<Ordering, Halt>, u64)>;

struct Analysis<'a> {
    lp: &'a ScaledLp,
    limits: Limits,
    budget: Budget<'a>,
    best: Option<Candidate>,
    is_hurried: bool,
    /// Whether a pattern was too large to hold.
    lacks_memory: bool,
}

impl<'a> Analysis<'a> {
    fn new(lp: &'a ScaledLp, limits: Limits, is_wanted: &'a mut dyn FnMut() -> bool) -> Self {
        let budget = Budget::new(limits.work, is_wanted);
        Self { lp, limits, budget, best: None, is_hurried: false, lacks_memory: false }
    }

    fn run(&mut self, threads: &Threads) -> Result<Plan, Refusal> {
        let lp = self.lp;
        let fixed_bytes = vector_bytes(lp);
        if fixed_bytes > self.limits.bytes {
            return Err(Refusal::Memory(fixed_bytes));
        }
        if 2.0 * ORDERING_WORK_PER_NODE * lp.rows.min(lp.structurals) as f64 > self.limits.work as f64 {
            return Err(Refusal::Work);
        }
        let nodes = Nodes::new(lp);
        let mut forms = [nodes.likeliest(Kind::Columns), nodes.likeliest(Kind::Rows)]
            .map(|form| (nodes.guess(form), form));
        forms.sort_by(|left, right| left.0.total_cmp(&right.0));
        self.budget.spent += 3 * lp.entries as u64 + 20 * lp.variables() as u64;
        let mut ahead = None;
        for form in forms.map(|(_, form)| form).into_iter().chain([Form::AUGMENTED]) {
            let work = self.best.as_ref().map_or(f64::INFINITY, |best| best.costs.of_run());
            if work > RUN_WORK_PER_GUESS * nodes.guess(form) {
                ahead = ahead.or_else(|| self.dissect_ahead(threads));
                self.attempt(work, |analysis| analysis.try_form(&nodes, form))?;
                ahead.take_if(|_| self.best.as_ref().is_some_and(|best| best.reduction.form == form));
            }
        }
        let at_stake = self.best.as_ref().map_or(0.0, Candidate::work_of_flops);
        self.attempt(at_stake, |analysis| analysis.try_dissection(ahead))?;
        self.lay_out_best()
    }

    fn lay_out_best(&mut self) -> Result<Plan, Refusal> {
        let fixed_bytes = vector_bytes(self.lp);
        let refusal = if self.lacks_memory {
            Refusal::Memory(self.limits.bytes.saturating_add(1))
        } else {
            Refusal::Work
        };
        let Candidate { reduction, matrix, graph, ordering, costs, is_dissected } =
            self.best.take().ok_or(refusal)?;
        let size = ordering.size();
        let within_limit =
            |bytes: u64| if bytes <= self.limits.bytes { Ok(bytes) } else { Err(Refusal::Memory(bytes)) };
        within_limit(fixed_bytes + size_of::<f64>() as u64 * size.entries as u64)?;
        self.budget.limit = u64::MAX;
        let layout = Layout::new(&graph, &ordering, &mut self.budget).map_err(|_| Refusal::Stopped)?;
        let bytes = within_limit(fixed_bytes + layout.bytes() as u64)?;
        Ok(Plan { reduction, matrix, layout, costs, size, is_dissected, is_hurried: self.is_hurried, bytes })
    }

    /// Runs a try within its share of the work that is `at_stake`. One that is too costly only leaves things as they are.
    fn attempt(
        &mut self,
        at_stake: f64,
        run: impl FnOnce(&mut Self) -> Result<(), Halt>,
    ) -> Result<(), Refusal> {
        let allowed = match &self.best {
            Some(_) => (TRIAL_SHARE * at_stake) as u64,
            // Something must be left for the next form.
            None => self.limits.work.saturating_sub(self.budget.spent) / 2,
        };
        self.budget.limit = self.budget.spent.saturating_add(allowed).min(self.limits.work);
        let result = run(self);
        self.is_hurried |= result.is_err() && self.budget.limit == self.limits.work;
        if result == Err(Halt::Stopped) { Err(Refusal::Stopped) } else { Ok(()) }
    }

    fn afford(&self, work: f64) -> Result<(), Halt> {
        if self.budget.spent as f64 + work <= self.budget.limit as f64 {
            Ok(())
        } else {
            Err(Halt::TooCostly)
        }
    }

    /// More flops than this cannot beat the best so far.
    fn most_flops(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| FLOPS_PER_WORK * best.costs.factorization)
    }

    fn try_form(&mut self, nodes: &Nodes<'_>, form: Form) -> Result<(), Halt> {
        let (reduction, matrix) = nodes.reduce(form);
        self.budget.spend(2 * self.lp.entries + 10 * self.lp.variables())?;
        self.afford(matrix.products() as f64 + ORDERING_WORK_PER_NODE * matrix.order() as f64)?;
        // A pattern that is larger than the best factor so far cannot lead to a better one.
        let useful = self.best.as_ref().map_or(u64::MAX, |best| 2 * best.ordering.size().entries as u64);
        let most_ends = useful.min(self.limits.bytes / ANALYSIS_BYTES_PER_END) as usize;
        let affordable =
            (self.budget.limit.saturating_sub(self.budget.spent) / ORDERING_WORK_PER_SIZE) as usize;
        let graph = matrix.graph(most_ends.min(affordable), &mut self.budget)?;
        self.lacks_memory |= graph.is_none() && most_ends <= affordable;
        let graph = graph.ok_or(Halt::TooCostly)?;
        let ordering = minimum_degree(&graph, &reduction.waits, self.most_flops(), &mut self.budget)?;
        let costs = Costs::new(self.lp, &matrix, ordering.size());
        if self.best.as_ref().is_none_or(|best| costs.of_run() < best.costs.of_run()) {
            let graph = Arc::new(graph);
            self.best = Some(Candidate { reduction, matrix, graph, ordering, costs, is_dissected: false });
        }
        Ok(())
    }

    /// Has another thread dissect the best form so far, which most often stays the best.
    fn dissect_ahead(&self, threads: &Threads) -> Option<Ahead> {
        let best = self.best.as_ref().filter(|_| threads.count() > 0)?;
        let work = ((TRIAL_SHARE * best.work_of_flops()) as u64).min(self.limits.work);
        (best.work_of_dissection() <= work as f64).then(|| {
            let (graph, waits, most_flops) =
                (Arc::clone(&best.graph), best.reduction.waits.clone(), self.most_flops());
            Speculation::start(threads, move |is_wanted| {
                let mut budget = Budget::new(work, is_wanted);
                (nested_dissection(&graph, &waits, most_flops, &mut budget), budget.spent)
            })
        })
    }

    /// Its outcome and its work are the same whether or not it has been done `ahead`.
    fn try_dissection(&mut self, ahead: Option<Ahead>) -> Result<(), Halt> {
        self.afford(self.best.as_ref().map_or(0.0, Candidate::work_of_dissection))?;
        let (most_flops, budget) = (self.most_flops(), &mut self.budget);
        let Some(best) = &mut self.best else { return Ok(()) };
        let ordering = match ahead.and_then(|ahead| ahead.result(|| budget.is_wanted())) {
            Some((ordering, work)) => budget.spend(work as usize).and(ordering),
            None => nested_dissection(&best.graph, &best.reduction.waits, most_flops, budget),
        };
        budget.spent = budget.spent.min(budget.limit);
        let ordering = ordering?;
        let costs = Costs::new(self.lp, &best.matrix, ordering.size());
        if costs.of_run() < best.costs.of_run() {
            (best.ordering, best.costs, best.is_dissected) = (ordering, costs, true);
        }
        Ok(())
    }
}
