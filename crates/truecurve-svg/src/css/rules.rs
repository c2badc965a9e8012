//! Reads the rules of a style sheet, recovering from errors as CSS Syntax 3 says to.

use super::selector::{self, Scope, Selector};
use super::sheet::Registration;
use super::{Declaration, Environment, FontFace, Input, Keyframe, Origin, Rule, Sheet, Token, declarations};
use crate::Error;
use crate::report::Line;
use crate::resources::{Resources, link_beside};
use std::collections::HashMap;
use std::sync::Arc;

/// Sheets that import each other deeper than this are taken to be a cycle.
const DEEPEST_IMPORT: usize = 16;

impl Sheet {
    /// Adds CSS that starts on `line` of the file at `link`, and the sheets that it imports.
    pub fn add(
        &mut self,
        css: &str,
        origin: Origin,
        (link, line): (&str, Line),
        environment: &Environment,
        resources: Resources<'_>,
    ) -> Result<(), Error> {
        SheetReader::new(self, origin, environment, resources).read(css, link, line)
    }
}

/// What a rule is inside.
#[derive(Clone, Copy, Default)]
struct Nest<'a> {
    selectors: Option<&'a Arc<[Selector]>>,
    layer: usize,
}

/// The text that is being read.
struct Source<'a> {
    link: &'a str,
    /// The text after the last place whose line was asked for. It is empty for a sheet in another file, all of
    /// which has the line that names it.
    uncounted: &'a str,
    line: Line,
    namespaces: HashMap<String, String>,
}

impl Source<'_> {
    fn line_at(&mut self, place: Input<'_>) -> Line {
        let offset = place.rest().as_ptr().addr().wrapping_sub(self.uncounted.as_ptr().addr());
        if let Some((passed, rest)) = self.uncounted.split_at_checked(offset) {
            self.line.0 += passed.bytes().filter(|&byte| byte == b'\n').count() as u32;
            self.uncounted = rest;
        }
        self.line
    }
}

struct SheetReader<'a> {
    sheet: &'a mut Sheet,
    origin: Origin,
    environment: &'a Environment,
    resources: Resources<'a>,
    /// The links of the imports that are being read.
    importing: Vec<String>,
}

impl<'a> SheetReader<'a> {
    pub fn new(
        sheet: &'a mut Sheet,
        origin: Origin,
        environment: &'a Environment,
        resources: Resources<'a>,
    ) -> Self {
        Self { sheet, origin, environment, resources, importing: Vec::new() }
    }

    pub fn read(&mut self, css: &str, link: &str, line: Line) -> Result<(), Error> {
        let uncounted = if line == Line::NONE { "" } else { css };
        let mut source = Source { link, uncounted, line, namespaces: HashMap::new() };
        self.sheet_text(css.trim_start_matches('\u{feff}'), Nest::default(), &mut source)
    }

    fn sheet_text(&mut self, css: &str, nest: Nest<'_>, source: &mut Source<'_>) -> Result<(), Error> {
        // Each of these ends a declaration or a block, two of which take about the memory of an element.
        let parts = memchr::memchr2_iter(b';', b'}', css.as_bytes()).count();
        self.resources.budget.stored_nodes.spend(if self.origin == Origin::Author {
            parts as u64 / 2
        } else {
            0
        })?;
        self.block(Input::new(css), nest, source)
    }

    /// Reads a list of rules. Inside a style rule, declarations can be among them.
    fn block(&mut self, mut input: Input<'_>, nest: Nest<'_>, source: &mut Source<'_>) -> Result<(), Error> {
        let mut pending = Vec::new();
        loop {
            input.skip_space();
            let line = source.line_at(input);
            let start = input;
            let at_keyword = match input.next() {
                None => return self.add_rule(&mut pending, nest),
                Some(Token::HtmlComment) => continue,
                Some(Token::AtKeyword(name)) => Some(name.to_ascii_lowercase()),
                Some(_) => None,
            };
            if at_keyword.is_none() {
                input = start;
            }
            let ends_at_semicolon = at_keyword.is_some() || nest.selectors.is_some();
            let (prelude, body) = prelude_and_body(&mut input, ends_at_semicolon);
            if at_keyword.is_none() && body.is_none() {
                let declaration = Declaration::parse(prelude).filter(|_| nest.selectors.is_some());
                pending
                    .extend(declaration.map(|declaration| Declaration { line, ..declaration.into_owned() }));
                continue;
            }
            self.add_rule(&mut pending, nest)?;
            match (at_keyword, body) {
                (Some(name), Some(body)) => self.at_block(&name, prelude, body, nest, source)?,
                (Some(name), None) => self.at_statement(&name, prelude, nest, source)?,
                (None, Some(body)) => self.style_rule(prelude, body, nest, source)?,
                (None, None) => {}
            }
        }
    }

    fn add_rule(&mut self, pending: &mut Vec<Declaration<'static>>, nest: Nest<'_>) -> Result<(), Error> {
        if let Some(selectors) = nest.selectors.filter(|_| !pending.is_empty()) {
            self.resources.budget.stored_nodes.spend(selectors.len() as u64)?;
            let declarations = std::mem::take(pending);
            let rule =
                Rule { selectors: selectors.clone(), declarations, origin: self.origin, layer: nest.layer };
            self.sheet.rules.push(rule);
        }
        Ok(())
    }

    fn style_rule(
        &mut self,
        prelude: Input<'_>,
        body: Input<'_>,
        nest: Nest<'_>,
        source: &mut Source<'_>,
    ) -> Result<(), Error> {
        let scope = Scope { parent: nest.selectors, namespaces: Some(&source.namespaces) };
        // A selector takes far more memory than its text.
        self.resources.budget.stored_nodes.spend(prelude.rest().len() as u64 / 16)?;
        let Some(selectors) = selector::parse_list(prelude, &scope) else {
            let message = format!("the rule for \"{}\" is ignored: it is not valid", prelude.rest().trim());
            self.resources.report.note(source.line, message);
            return Ok(());
        };
        self.block(body, Nest { selectors: Some(&selectors), ..nest }, source)
    }

    fn at_block(
        &mut self,
        name: &str,
        mut prelude: Input<'_>,
        body: Input<'_>,
        nest: Nest<'_>,
        source: &mut Source<'_>,
    ) -> Result<(), Error> {
        let line = source.line;
        match name {
            "media" if self.environment.matches_media(prelude) => self.block(body, nest, source)?,
            "supports" if self.environment.is_supported(prelude) => self.block(body, nest, source)?,
            "media" | "supports" => {}
            "layer" => {
                let layer = self.layer(prelude, nest.layer);
                self.block(body, Nest { layer, ..nest }, source)?;
            }
            "font-face" => {
                let descriptors = owned_declarations(body, line);
                self.sheet.font_faces.push(FontFace { descriptors, sheet_link: source.link.into(), line });
            }
            "keyframes" | "-webkit-keyframes" => {
                let name = prelude.ident().or_else(|| prelude.string());
                self.sheet.keyframes.extend(name.map(|name| (name.to_string(), keyframes(body, line))));
            }
            "property" => {
                self.sheet.registered.extend(prelude.ident().map(|x| (x.to_string(), registration(body))))
            }
            "scope" | "container" => {
                self.resources
                    .report
                    .warn(line, format!("the rules in @{name} are skipped: it is not supported"));
            }
            _ => self.resources.report.note(line, format!("@{name} is ignored")),
        }
        Ok(())
    }

    fn at_statement(
        &mut self,
        name: &str,
        mut prelude: Input<'_>,
        nest: Nest<'_>,
        source: &mut Source<'_>,
    ) -> Result<(), Error> {
        match name {
            "import" => return self.import(prelude, nest, source),
            "layer" => prelude.split_commas().for_each(|name| _ = self.layer(name, nest.layer)),
            "namespace" => {
                let prefix = prelude.ident().map(|prefix| prefix.to_string()).unwrap_or_default();
                let uri = prelude.url().or_else(|| prelude.string());
                source.namespaces.extend(uri.map(|uri| (prefix, uri.to_string())));
            }
            "charset" => {}
            _ => self.resources.report.note(source.line, format!("@{name} is ignored")),
        }
        Ok(())
    }

    /// The layer that a name such as `a.b` stands for.
    fn layer(&mut self, mut name: Input<'_>, outer: usize) -> usize {
        let mut layer = self.sheet.layer(outer, name.ident().as_deref());
        while name.delim('.') {
            layer = self.sheet.layer(layer, name.ident().as_deref());
        }
        layer
    }

    fn import(
        &mut self,
        mut prelude: Input<'_>,
        mut nest: Nest<'_>,
        source: &Source<'_>,
    ) -> Result<(), Error> {
        let Some(link) = prelude.url().or_else(|| prelude.string()) else { return Ok(()) };
        let link = link_beside(source.link, &link);
        if let Some(name) =
            prelude.function_named("layer").or_else(|| prelude.keyword("layer").then(|| Input::new("")))
        {
            nest.layer = self.layer(name, nest.layer);
        }
        let condition = prelude.function_named("supports").map(|inside| format!("({})", inside.rest()));
        let is_supported = condition.is_none_or(|text| self.environment.is_supported(Input::new(&text)));
        if !is_supported || !self.environment.matches_media(prelude) {
            return Ok(());
        }
        if self.importing.len() >= DEEPEST_IMPORT || self.importing.iter().any(|outer| *outer == link) {
            self.resources.report.note(source.line, "style sheets import each other in a cycle");
            return Ok(());
        }
        // Opening a file takes as long as drawing some dozens of elements.
        self.resources.budget.stored_nodes.spend(64)?;
        let Some(data) = self.resources.read("style sheet", &[&link], source.line)? else { return Ok(()) };
        let css = crate::xml::decode::style_sheet(&data);
        let mut inner = Source { link: &link, uncounted: "", line: source.line, namespaces: HashMap::new() };
        self.importing.push(link.to_string());
        crate::stack::descend(|| self.sheet_text(&css, nest, &mut inner))??;
        self.importing.pop();
        Ok(())
    }
}

/// Takes one rule or declaration: what is before its braces or its semicolon, and what is in the braces.
fn prelude_and_body<'a>(input: &mut Input<'a>, ends_at_semicolon: bool) -> (Input<'a>, Option<Input<'a>>) {
    let start = *input;
    // Only a custom property can have braces in its value.
    if ends_at_semicolon && start.rest().starts_with("--") {
        return (input.until(';'), None);
    }
    loop {
        let before = *input;
        match input.next() {
            Some(Token::Braces(body)) => return (Input::new(before.since(start)), Some(body)),
            Some(Token::Delim(';')) if ends_at_semicolon => return (Input::new(before.since(start)), None),
            None => return (Input::new(before.since(start)), None),
            Some(_) => {}
        }
    }
}

fn owned_declarations(body: Input<'_>, line: Line) -> Vec<Declaration<'static>> {
    declarations(body.rest()).map(|declaration| Declaration { line, ..declaration.into_owned() }).collect()
}

fn keyframes(mut input: Input<'_>, line: Line) -> Vec<Keyframe> {
    let offset = |mut input: Input<'_>| match input.one_of(&["from", "to"]) {
        Some(end) => Some(end as f64),
        None => Some(input.parse_all::<super::Percentage>(&Default::default())?.0),
    };
    let mut frames = Vec::new();
    while let (prelude, Some(body)) = prelude_and_body(&mut input, false) {
        let offsets = prelude.split_commas().map(|part| offset(part).filter(|at| (0.0..=1.).contains(at)));
        if let Some(offsets) = offsets.collect() {
            frames.push(Keyframe { offsets, declarations: owned_declarations(body, line) });
        }
    }
    frames
}

fn registration(body: Input<'_>) -> Registration {
    let descriptor = |name: &str| declarations(body.rest()).filter(|found| found.name == name).last();
    Registration {
        inherits: descriptor("inherits").is_none_or(|found| !found.value.eq_ignore_ascii_case("false")),
        initial: descriptor("initial-value").map(|found| found.value.into()),
    }
}
