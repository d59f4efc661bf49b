//! A finished graph.

use crate::{Builder, Id, Node};

/// Nodes in an order of evaluation, each of which some output needs.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(crate) nodes: Vec<Node>,
    pub(crate) names: Vec<Option<(u8, String)>>,
    pub(crate) outputs: Vec<Id>,
}

impl Program {
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn outputs(&self) -> &[Id] {
        &self.outputs
    }

    /// The name that the source gave to the node at `index`, and that name's rank.
    pub fn name(&self, index: usize) -> Option<(&str, u8)> {
        self.names[index].as_ref().map(|(rank, name)| (name.as_str(), *rank))
    }

    /// The inputs that are read.
    pub fn inputs(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().filter_map(|node| if let Node::Input(index) = node { Some(*index) } else { None })
    }

    /// How many nodes and outputs read each node.
    pub fn use_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.nodes.len()];
        let operands = self.nodes.iter().flat_map(|node| node.operands());
        operands.chain(self.outputs.iter().copied()).for_each(|id| counts[id.index()] += 1);
        counts
    }

    /// Replaces uniforms by constants where `value` gives one, and folds again.
    pub fn bind(&self, value: impl Fn(usize) -> Option<f64>) -> Self {
        let mut builder = Builder::default();
        let mut ids: Vec<Id> = Vec::with_capacity(self.nodes.len());
        for (node, name) in self.nodes.iter().zip(&self.names) {
            let bound = if let Node::Uniform(index) = node { value(*index) } else { None };
            let id = match bound {
                Some(value) => builder.constant(value),
                None => builder.add(node.map(|id| ids[id.index()])),
            };
            if let Some((rank, name)) = name {
                builder.name(id, name, *rank);
            }
            ids.push(id);
        }
        builder.finish(&self.outputs.iter().map(|id| ids[id.index()]).collect::<Vec<_>>())
    }

    /// The outputs at one point. This is the meaning of a program, which back ends match to the bit.
    pub fn evaluate(&self, inputs: &[f64], uniforms: &[f64]) -> Vec<f64> {
        let values = self.values(|index| inputs[index], uniforms);
        self.outputs.iter().map(|id| values[id.index()]).collect()
    }

    /// The value of each node that depends on no input.
    pub fn uniform_values(&self, uniforms: &[f64]) -> Vec<Option<f64>> {
        let mut known: Vec<Option<f64>> = Vec::with_capacity(self.nodes.len());
        for (node, value) in self.nodes.iter().zip(self.values(|_| f64::NAN, uniforms)) {
            let varies =
                matches!(node, Node::Input(_)) || node.operands().any(|id| known[id.index()].is_none());
            known.push((!varies).then_some(value));
        }
        known
    }

    fn values(&self, input: impl Fn(usize) -> f64, uniforms: &[f64]) -> Vec<f64> {
        let mut values: Vec<f64> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            values.push(match *node {
                Node::Constant(bits) => f64::from_bits(bits),
                Node::Input(index) => input(index),
                Node::Uniform(index) => uniforms[index],
                Node::Unary(op, a) => op.apply(values[a.index()]),
                Node::Binary(op, a, b) => op.apply(values[a.index()], values[b.index()]),
                Node::Select(c, a, b) => values[if values[c.index()] != 0.0 { a } else { b }.index()],
            });
        }
        values
    }
}
