//! Writes a document out again with its CSS resolved.
//!
//! What a `use` shows inherits from the `use`. So where that could change a value that is resolved here,
//! the `use` is pointed at a copy of its target, resolved in its scope.

use super::cascade::Cascade;
use super::scope::{Expander, Scope};
use super::syntax::Declaration;
use super::{NON_SCALING_MARK, Sheet, has_function, modern, syntax, takes_functions};
use crate::limits::Meter;
use crate::load::{SVG_NAMESPACE, href, linked_id, svg_attributes, svg_name};
use crate::report::Report;
use crate::{ColorScheme, Error, Options, stack};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use usvg::roxmltree::{Document, Node, NodeId};

const COPY_ID: &str = "truecurve-copy-";

/// The document as XML that holds no CSS but plain declarations.
pub(crate) fn resolve(
    xml: &Document<'_>,
    sheet: &Sheet,
    options: &Options,
    report: &Report,
) -> Result<String, Error> {
    let limits = &options.limits;
    let cascade = Cascade::new(sheet, limits, report)?;
    let mut writer = Writer {
        cascade: &cascade,
        expander: Expander::new(limits),
        preferred: options.color_scheme,
        rem: svgtypes::Length::new_number(options.parser.font_size.into()),
        scoped: scoped_targets(xml, &cascade)?,
        copies: Vec::new(),
        copy_of: HashMap::new(),
        current_copy: None,
        nodes: Meter::new("nodes", limits.nodes),
        bytes: Meter::new("input_bytes", limits.input_bytes),
        nesting: Meter::new("nesting", limits.nesting),
        out: String::with_capacity(xml.input_text().len()),
    };
    writer.element(xml.root_element(), &Scope::root(options.color_scheme), None, 0)?;
    Ok(writer.out)
}

/// The targets of `use` that may depend on their scope, by id.
fn scoped_targets<'a, 'input>(
    xml: &'a Document<'input>,
    cascade: &Cascade<'_>,
) -> Result<HashMap<&'a str, Node<'a, 'input>>, Error> {
    let mut used: HashSet<_> =
        xml.descendants().filter(|&node| svg_name(node) == "use").filter_map(linked_id).collect();
    if used.is_empty() {
        return Ok(HashMap::new());
    }
    let is_scoped = |name, value| name == "vector-effect" || (takes_functions(name) && has_function(value));
    let (mut scoped, mut any) = (HashSet::new(), false);
    for node in xml.descendants().filter(Node::is_element) {
        let inline = syntax::without_comments(node.attribute("style").unwrap_or_default());
        let is_own = svg_attributes(node).any(|(name, value)| is_scoped(name, value))
            || cascade
                .winners(node, &inline)?
                .iter()
                .any(|d| d.name == "vector-effect" || has_function(d.value));
        any |= is_own;
        if is_own || svg_name(node) == "use" {
            node.ancestors().find(|ancestor| !scoped.insert(ancestor.id()));
        }
    }
    let named = xml.descendants().filter_map(|node| Some((node.attribute("id")?, node)));
    Ok(named.filter(|(id, node)| used.remove(id) && any && scoped.contains(&node.id())).collect())
}

struct Copied<'a, 'input> {
    target: Node<'a, 'input>,
    scope: Rc<Scope>,
    /// The copy that the `use` is in.
    within: Option<usize>,
}

struct Writer<'a, 'input> {
    cascade: &'a Cascade<'a>,
    expander: Expander,
    preferred: ColorScheme,
    /// The root's font size.
    rem: svgtypes::Length,
    scoped: HashMap<&'a str, Node<'a, 'input>>,
    copies: Vec<Copied<'a, 'input>>,
    copy_of: HashMap<(NodeId, *const Scope), usize>,
    current_copy: Option<usize>,
    nodes: Meter,
    bytes: Meter,
    nesting: Meter,
    out: String,
}

/// Names and values.
type Properties<'a> = Vec<(&'a str, Cow<'a, str>)>;

impl<'a, 'input> Writer<'a, 'input> {
    fn element(
        &mut self,
        node: Node<'a, 'input>,
        scope: &Rc<Scope>,
        id: Option<String>,
        depth: u64,
    ) -> Result<(), Error> {
        let name = svg_name(node);
        self.nodes.spend(1)?;
        self.out.extend(["<", name]);
        if node.parent_element().is_none() {
            self.attribute("xmlns", SVG_NAMESPACE)?;
        }
        let scope = self.style(node, scope)?;
        let own_id = node.attribute("id").filter(|_| self.current_copy.is_none());
        id.as_deref().or(own_id).map_or(Ok(()), |id| self.attribute("id", id))?;
        let link = self.link(node, &scope)?;
        link.map_or(Ok(()), |link| self.attribute("href", &link))?;
        self.out.push('>');
        for child in node.children() {
            match svg_name(child) {
                "" if child.is_text() => self.escaped(child.text().unwrap_or_default())?,
                "" | "style" => {}
                _ => stack::descend(depth, || self.element(child, &scope, None, depth + 1))?,
            }
        }
        if node.parent_element().is_none() {
            self.write_copies()?;
        }
        self.out.extend(["</", name, ">"]);
        Ok(())
    }

    fn write_copies(&mut self) -> Result<(), Error> {
        self.out.push_str("<defs>");
        let mut next = 0;
        while let Some(Copied { target, scope, .. }) = self.copies.get(next) {
            let (target, scope) = (*target, scope.clone());
            self.current_copy = Some(next);
            self.element(target, &scope, Some(format!("{COPY_ID}{next}")), 1)?;
            next += 1;
        }
        self.out.push_str("</defs>");
        Ok(())
    }

    fn link(&mut self, node: Node<'a, 'input>, scope: &Rc<Scope>) -> Result<Option<Cow<'a, str>>, Error> {
        let id = (svg_name(node) == "use").then(|| linked_id(node)).flatten();
        let Some(&target) =
            id.and_then(|id| self.scoped.get(id)).filter(|&&target| !svg_name(target).is_empty())
        else {
            return Ok(href(node).map(Cow::from));
        };
        let outer = std::iter::successors(self.current_copy, |&copy| self.copies[copy].within);
        self.nesting.check(outer.clone().count() as u64)?;
        if node.ancestors().chain(outer.map(|copy| self.copies[copy].target)).any(|above| above == target) {
            return Ok(None);
        }
        let copy = *self.copy_of.entry((target.id(), Rc::as_ptr(scope))).or_insert_with(|| {
            self.copies.push(Copied { target, scope: scope.clone(), within: self.current_copy });
            self.copies.len() - 1
        });
        Ok(Some(format!("#{COPY_ID}{copy}").into()))
    }

    /// Writes an element's attributes and style, and returns the scope inside it.
    fn style(&mut self, node: Node<'a, 'input>, outer: &Rc<Scope>) -> Result<Rc<Scope>, Error> {
        let inline = syntax::without_comments(node.attribute("style").unwrap_or_default());
        let winners = self.cascade.winners(node, &inline)?;
        let mut scope = self.expander.declare(outer, &winners)?;
        if let Some(schemes) = winners.iter().find(|declaration| declaration.name == "color-scheme") {
            let schemes = self.expander.value(schemes.value, &scope)?.unwrap_or_default();
            let scheme = match (schemes.contains("light"), schemes.contains("dark")) {
                (true, false) => ColorScheme::Light,
                (false, true) => ColorScheme::Dark,
                _ if schemes == "inherit" => scope.scheme,
                _ => self.preferred,
            };
            scope = scope.with(|scope| scope.scheme = scheme);
        }

        let (attributes, mut style) = self.properties(node, &winners, &scope)?;
        let own = |property| {
            style.iter().chain(&attributes).find(|(name, _)| *name == property).map(|(_, v)| v.trim())
        };
        if node.parent_element().is_none() {
            self.rem = modern::rem(own("font-size"), self.rem.number);
        }
        if let Some(miter_limit) = own("stroke-miterlimit")
            .and_then(|value| value.parse::<f32>().ok())
            .filter(|limit| !limit.is_nan())
        {
            scope = scope.with(|scope| scope.miter_limit = miter_limit.clamp(1., 1e9));
        }
        if own("vector-effect") == Some("non-scaling-stroke") && STROKED.contains(&svg_name(node)) {
            style.push(("stroke-miterlimit", format!("{:e}", scope.miter_limit * NON_SCALING_MARK).into()));
        }
        attributes.iter().try_for_each(|(name, value)| self.attribute(name, value))?;
        if !style.is_empty() {
            let declarations = style.iter().flat_map(|(name, value)| [name, ":", value, ";"]);
            self.attribute("style", &declarations.collect::<String>())?;
        }
        Ok(scope)
    }

    /// An element's attributes, and its declarations, with their final values.
    fn properties<'v>(
        &mut self,
        node: Node<'v, '_>,
        winners: &[Declaration<'v>],
        scope: &Scope,
    ) -> Result<(Properties<'v>, Properties<'v>), Error> {
        let (mut attributes, mut style) = (Properties::new(), Properties::new());
        let mut settled = HashSet::from(["style", "class", "id", "href"]);
        for &Declaration { name, value, .. } in winners.iter().filter(|winner| !winner.name.starts_with('-'))
        {
            match self.value(name, value, scope)? {
                Some(value) if parser_reads(name, &value) => style.push((name, value)),
                Some(value) if name == "font" => style.push((name, without_line_height(&value).into())),
                Some(value) if FUNCTION_PROPERTIES.contains(&name) && settled.insert(name) => {
                    attributes.push((name, value))
                }
                Some(_) => {}
                // A value with a missing variable still wins, and leaves the property unset.
                None => _ = settled.insert(name),
            }
        }
        for (name, value) in svg_attributes(node).filter(|(name, _)| settled.insert(name)) {
            attributes.extend(self.value(name, value, scope)?.map(|value| (name, value)));
        }
        Ok((attributes, style))
    }

    fn value<'v>(
        &mut self,
        name: &str,
        value: &'v str,
        scope: &Scope,
    ) -> Result<Option<Cow<'v, str>>, Error> {
        if !takes_functions(name) {
            return Ok(Some(value.into()));
        }
        let expanded = match has_function(value) {
            true => self.expander.value(value, scope)?.map(Cow::from),
            false => Some(value.into()),
        };
        Ok(expanded.map(|value| modern::rewritten(name, &value, self.rem).map_or(value, Cow::from)))
    }

    fn attribute(&mut self, name: &str, value: &str) -> Result<(), Error> {
        self.bytes.spend(name.len() as u64)?;
        self.out.extend([" ", name, "=\""]);
        self.escaped(value)?;
        self.out.push('"');
        Ok(())
    }

    fn escaped(&mut self, mut text: &str) -> Result<(), Error> {
        self.bytes.spend(text.len() as u64)?;
        while let Some(at) = text.bytes().position(|byte| matches!(byte, b'&' | b'<' | b'>' | b'"' | ..b' '))
        {
            let reference = format!("&#{};", text.as_bytes()[at]);
            self.bytes.spend(reference.len() as u64 - 1)?;
            // A style sheet from outside may hold controls that XML cannot.
            let is_allowed = text.as_bytes()[at] >= b' ' || text[at..].starts_with(['\t', '\n', '\r']);
            self.out.extend([&text[..at], if is_allowed { &reference } else { " " }]);
            text = &text[at + 1..];
        }
        self.out.push_str(text);
        Ok(())
    }
}

const STROKED: [&str; 10] =
    ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "text", "tspan", "textPath"];

/// Properties whose functions may nest, and that are attributes too.
const FUNCTION_PROPERTIES: [&str; 4] = ["filter", "fill", "stroke", "font-family"];

/// Whether the parser's CSS gets to the end of a value. Where it does not, it drops all that follows.
fn parser_reads(name: &str, value: &str) -> bool {
    let declaration = format!("{name}:{value}");
    simplecss::DeclarationTokenizer::from(declaration.as_str()).next().is_some_and(|read| read.value == value)
}

/// The `font` shorthand without the `/1.5` that the parser stops at. SVG text has no lines to space.
fn without_line_height(font: &str) -> String {
    let (before, after) = syntax::split_once(font, b'/');
    let family = after.and_then(|after| after.trim_start().split_once(' ')).map_or("", |(_, family)| family);
    format!("{before} {family}")
}
