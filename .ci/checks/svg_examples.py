"""Documents that try each kind of style against a browser. Each is a grid of small examples."""

from collections.abc import Iterable

CELL = 50
COLUMNS = 8
BOX = 'x="10" y="15" width="30" height="20"'
PIXELS = (
    "data:image/svg+xml,%3Csvg xmlns=%22http://www.w3.org/2000/svg%22 width=%2240%22 height=%2220%22 viewBox=%220 0 40 20%22%3E"
    "%3Crect width=%2220%22 height=%2220%22 fill=%22red%22/%3E%3Ccircle cx=%2230%22 cy=%2210%22 r=%229%22/%3E%3C/svg%3E"
)


def document(content: str, attributes: str = 'width="200" height="120"') -> str:
    namespaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:e="urn:example"'
    return f"<svg {namespaces} {attributes}>{content}</svg>"


def grid(cells: Iterable[str], shared: str = "") -> str:
    """Each cell is a viewport of its own, with the class `c$`. In it, `$` stands for its number."""
    placed = [
        f'<svg class="c$" x="{n % COLUMNS * CELL}" y="{n // COLUMNS * CELL}" width="{CELL}" height="{CELL}">{cell}</svg>'
        .replace("$=", "\0").replace("$", str(n)).replace("\0", "$=")
        for n, cell in enumerate(cells)
    ]  # fmt: skip
    rows = -(-len(placed) // COLUMNS)
    return document(shared + "\n".join(placed), f'width="{COLUMNS * CELL}" height="{rows * CELL}"')


def lines(text: str) -> list[str]:
    return [line.strip() for line in text.strip().splitlines()]


COLORS = lines("""
    grey
    DarkSlateGrey
    #F80
    #f808
    #ff880080
    #12345
    transparent
    currentColor
    RGB(10 20 200 / 50%)
    rgb(10%, 50%, 90%)
    rgb(10, 50%, 90)
    rgb(10 50% 90)
    rgb(300, -20, 1.5e2)
    rgb(none 128 none)
    rgba(0,0,255)
    rgb(0 0 255, 1)
    hsl(120deg, 100%, 25%)
    hsl(0.6turn 80 50 / .7)
    hsl(120, 100, 25)
    hsla(-60, 200%, 40%, 90%)
    hwb(200 10% 30%)
    lab(50% 40 -60)
    lch(60 70 140)
    oklab(.6 -.1 .1)
    oklch(70% 40% 1rad)
    color(srgb-linear .2 .5 .1)
    color(display-p3 .8 .3 .2 / .8)
    color(xyz .2 .3 .4)
    color(rec2020 .5 .4 .6)
    color(a98-rgb .5 .4 .2)
    color(prophoto-rgb .5 .4 .3)
    color-mix(in srgb, red, blue)
    color-mix(in oklab, red 25%, white)
    color-mix(in hsl longer hue, red, 30% blue)
    color-mix(in oklch, currentColor 60%, transparent)
    color-mix(in srgb, red 20%, blue 20%)
    color-mix(in lab, color-mix(in srgb, red, yellow), black 30%)
    rgb(calc(100 + 55) calc(50% / 2) min(300, 20))
    hsl(calc(90deg * 2) 100% calc(20% + 10%))
    rgb(from teal b g r / 50%)
    hsl(from red calc(h + 120) s calc(l / 2))
    oklch(from navy calc(l + .3) c h)
    color(from gold srgb calc(1 - r) clamp(0, g * 2, 1) b)
    light-dark(orange, navy)
    CanvasText
    LinkText
    no-such-colour
    url(#none) purple
""")

DECLARATIONS = lines(r"""
    ;;fill:teal;;
    FILL : TEAL
    fill:teal;fill:
    fill:teal;fill:blue red
    fill:teal!important;fill:red
    fill:teal ! IMPORTANT;fill:red
    fill:teal;fill:red !ie
    /*a*/fill/*;*/:/*}*/teal/*
    color:{;fill:red};fill:teal
    a:'; fill:red;';fill:teal
    fill;stroke:teal;stroke-width:5
    *fill:red;stroke:navy
    f\69ll:te\61l
    @media x{fill:red}fill:teal
    fill:url(a b);stroke:teal
    fill:initial
    fill:inherit
    fill:unset;stroke:revert
    all:initial;width:20px;height:30px
    opacity:50%
    opacity:.5;opacity:half
    fill-opacity:calc(1/4)
    stroke:navy;stroke-width:6;stroke-width:-1
    stroke:navy;stroke-width:calc(1em / 4 + 2%)
    stroke:navy;stroke-width:4;stroke-dasharray:2mm,1PT 3%
    stroke:navy;stroke-width:8;Stroke-LineJoin:ROUND;paint-order:Stroke
    display:NONE
    display:nothing
    visibility:Collapse
    --A:teal;--a:red;fill:var(--A)
    --w:5;stroke:navy;stroke-width:calc(var(--w)*1px)
    --w:5;stroke:navy;stroke-width:var(--w)px
    --e:;fill:var(--e) teal
    --c:12px;fill:red;fill:var(--c)
    fill:var(--no,);stroke:var(--no,var(--nor,navy))
    x:0;y:5px;width:50%;height:2em;rx:6px
    width:auto
    rx:20px;ry:auto
    width:min(80%,30px);height:max(10%,1rem,5px);x:clamp(2px,50%,8px)
    width:calc(100% - min(40%, 1in)*2);y:calc(-1*-3px)
    width:round(up,21px,10px);height:calc(hypot(30px,40px)*sin(30deg))
    width:.3in;height:25Q;x:.5pc
    font-size:200%;width:1em;height:.5em
    font-size:x-small;width:3em
    width:20;height:10
""")

TRANSFORMS = lines("""
    transform:rotate(.05turn)
    transform:translate(5px,20%) scale(.5)
    transform:TranslateX(1em)skewY(-10deg)
    transform:rotate(10)
    transform:translate(5,5)
    transform:matrix(1,.2,-.2,1,5,0)
    transform:none
    transform:scale(50%,120%);transform-origin:center
    transform:rotate(45deg);transform-origin:25px 25px
    transform:rotate(90deg);transform-box:fill-box;transform-origin:center
    transform:scale(.5);transform-box:fill-box
    transform:scale(.5);transform-box:stroke-box;transform-origin:bottom right
    transform:translate(20%,50%);transform-box:fill-box
    transform:scale(.5);transform-box:content-box;transform-origin:top
    transform:scale(-1,1);transform-origin:50%
    transform:translate3d(5px,5px,9px) rotateZ(10deg)
    transform:rotateY(60deg)
    transform:rotate3d(1,1,0,40deg)
    transform-origin:100% 100%
    rotate:20deg;translate:10px -5px;scale:.8 1.2
    scale:50%;transform:translate(20px)
    rotate:x 60deg
    -webkit-transform:rotate(-15deg)
    transform:rotate(calc(5deg*3)) translate(calc(10% + 2px))
""")

CLIPS = lines("""
    circle()
    circle(30%)
    circle(12px at left top)
    circle(farthest-side at 30% 50%) fill-box
    circle(20px at right 5px bottom 5px) view-box
    ellipse()
    ellipse(40% 8px at 50% 70%)
    inset(5px)
    inset(10% 20% round 6px)
    inset(2px 4px 6px 8px round 20px 0 / 10px)
    rect(5px 30px auto 10px)
    xywh(5px 5px 50% 60% round 4px)
    polygon(50% 0,100% 100%,0 100%)
    polygon(evenodd,0 0,100% 0,0 100%,50% -20%,100% 100%) fill-box
    path('M0 0L30 5A12 12 0 0 1 5 25Z')
    fill-box
""")

SELECTORS = lines(r"""
    rect:not([e],.b)
    :is(.a,.b):not(:first-child)
    :where(.a,:bad)
    rect:nth-child(2n+1)
    rect:nth-child(-n + 2)
    :nth-child(EVEN)
    :nth-last-child(2)
    rect:nth-of-type(3)
    :nth-last-of-type(odd)
    :nth-child(2 of .a)
    rect:last-child
    circle:only-of-type
    g>:only-child
    .a~rect
    .a+*
    g>g rect
    :lang(de)
    :lang(de-CH)
    [k]
    [k=Alpha-one]
    [k='alpha-ONE' i]
    [k~=two]
    [k|=Alpha]
    [k^=one]
    [k$=two]
    [k*='a-o']
    [k^='']
    .größe
    .图表
    .\31 a
    .a.b
    RECT
    rect:hover,circle
    rect:nonsense,circle
    rect::before,circle
    g:has(>circle)>.a
    rect:has(+circle)
    :has(g) .b
    *|rect:empty
    [*|n]
""")
FAMILY = """<g xml:lang="de"><rect class="a größe" k="Alpha-one" width="14" height="20"/>
<rect class="b 图表" k="one two" x="17" width="14" height="20" e:n="1"/><circle cx="41" cy="10" r="7"/>
<rect class="a b 1a" y="25" width="14" height="20" lang="de-CH"/><g><rect x="17" y="25" width="14" height="20"/></g>
<rect x="34" y="25" width="14" height="20" xml:lang="fr"/></g>"""

SHEETS = lines("""
    .c$ { rect { fill: teal } }
    .c$ { & > rect { fill: teal; &.a { stroke: navy } } fill: red }
    rect { .c$ & { fill: teal } }
    .c$ { > .a { fill: teal } + .none { fill: red } }
    .c$ rect { fill: red; @media (min-width: 100px) { fill: teal } }
    .c$ rect { fill: red; &:not(.b) { fill: teal } stroke: navy }
    @media screen and (min-width: 300px) and (orientation: landscape) { .c$ rect { fill: teal } }
    @media print, (max-width: 20em) { .c$ rect { fill: red } }
    @media not print { .c$ rect { fill: teal } }
    @media (100px &lt; width &lt;= 5000px) { .c$ rect { fill: teal } }
    @media (monochrome) or (height) { .c$ rect { fill: teal } }
    @media not (nonsense) { .c$ rect { fill: red } }
    @media (prefers-color-scheme: light) { @media (min-aspect-ratio: 1/1) { .c$ rect { fill: teal } } }
    @media (prefers-reduced-motion: reduce) { .c$ rect { fill: red } }
    @supports (fill: oklch(0 0 0)) and (not (fill: 12)) { .c$ rect { fill: teal } }
    @supports (no: such) or selector(a > b) { .c$ rect { fill: teal } }
    @supports not (display: block) { .c$ rect { fill: red } }
    @layer b$, a$; @layer a$ { .c$ * { fill: teal } } @layer b$ { .c$ rect.a { fill: red } }
    .c$ * { fill: teal } @layer { .c$ rect.a { fill: red } }
    @layer x$ { .c$ * { fill: teal !important } } .c$ rect { fill: red !important }
    @layer y$ { .c$ * { fill: teal } @layer z { .c$ rect { fill: red } } }
    @layer p$ { .c$ * { fill: teal } } .c$ rect { fill: red; fill: revert-layer }
    :where(.c$ rect.a) { fill: red } .c$ * { fill: teal }
    :is(#no, .c$) rect { fill: teal } .c$ rect.a.a { fill: red }
    @nonsense { rect { fill: red } } .c$ rect { fill: teal }
    .c$ rect { fill: teal } } .c$ rect { fill: red }
    .c$ rect { fill: teal
    &lt;!-- .c$ rect { fill: teal } --&gt;
    .c$ rect { fill: teal }; .c$ rect { fill: red }
    @namespace s url(http://www.w3.org/2000/svg); .c$ s|rect { fill: teal }
    @property --p$ { syntax: '*'; inherits: false; initial-value: teal } .c$ { --p$: red } .c$ rect { fill: var(--p$) }
    .c$ rect { width: 10; font-size: 4; height: 1em; x: 20; stroke: navy; stroke-width: 4 }
""")

MARKER = '<marker id="m$" markerWidth="4" markerHeight="4" refX="2" refY="2" {}><path d="M0 0L4 2L0 4Z" fill="{}"/></marker>'
ELEMENTS = [
    *lines(f"""
    <circle style="cx:25px;cy:50%;r:40%"/>
    <ellipse cx="25" cy="25" rx="5" style="rx:20px;ry:10px"/>
    <ellipse cx="25" cy="25" ry="12"/>
    <path d="M0 0h9v9" style="d:path('M5 5H45L25 45Z')"/>
    <path d="M5 5H45L25 45Z" style="d:none"/>
    <rect x="calc(50% - 15px)" y="1em" width="min(30px, 90%)" height="2ex"/>
    <rect font-family="DejaVu Sans" font-size="40" style="width:1.5ch;height:2ex"/>
    <rect style="--s:30px" width="var(--s)" height="calc(var(--s) / 2)"/>
    <rect {BOX} fill="" stroke="navy" stroke-width="" opacity="" transform=""/>
    <rect {BOX} fill=" teal " e:fill="red" e:width="5" e:transform="scale(2)" e:class="b"/>
    <rect {BOX} fill="teal !important" FILL="red"/>
    <rect {BOX} transform="translate(5px, 5px)"/>
    <rect {BOX} transform="rotate(20deg)"/>
    <rect {BOX} transform="translate(5) , scale(.5)rotate(9 1,1)"/>
    <rect {BOX} transform="translate(5) nonsense(1)"/>
    <rect {BOX} transform="rotate(30)" transform-origin="center"/>
    <e:g><rect {BOX}/></e:g><unknown><rect {BOX}/></unknown>
    <path d="M5 5h40v20L9 x 1 45 45"/>
    <path d="M5.5.5 45-.1e1,4e1 40zm0 25a10 5 30 1020 9"/>
    <path d="M5 25Q15 0 25 25T45 25S30 60 5 45" fill="none" stroke="navy" stroke-width="3"/>
    <polygon points="5,5 45,5 25,45 9"/>
    <circle cx="25" cy="25" r="18" fill="none" stroke="navy" stroke-width="6" pathLength="100" stroke-dasharray="70 30"/>
    <rect {BOX} rx="8" fill="none" stroke="navy" stroke-width="5" stroke-dasharray="25 8" stroke-dashoffset="-4"/>
    <path d="M10 10zM25 25h0M40 40" stroke="navy" stroke-width="12" stroke-linecap="square"/>
    <svg x="10" y="10" width="20" height="30" viewBox="0 0 9 9" preserveAspectRatio="xMaxYMin slice"><circle cx="5" cy="5" r="6"/></svg>
    <svg width="20" height="20" overflow="visible" transform="rotate(10)"><rect width="200%" height="100%"/></svg>
    <svg style="width:20px;height:20px"><rect width="100%" height="100%"/></svg>
    <symbol id="s$" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1.2"/></symbol><use href="#s$" x="5" width="40" height="30"/>
    <symbol id="s$" x="5" y="9" width="20" height="20" transform="scale(2)"><circle r="25"/></symbol><use xlink:href="#s$"/>
    <defs><rect id="r$" width="20" height="20"/></defs><use href="#r$" style="x:20px;y:20px"/>
    <defs><rect id="r$" width="20" height="9"/></defs><use href="#r$" x="15" y="20" style="rotate:45deg;transform-box:fill-box;transform-origin:center"/>
    <g style="transform:rotate(45deg);transform-box:fill-box;transform-origin:center"><rect {BOX}/><circle cx="15" cy="15" r="5"/></g>
    <switch><rect {BOX} systemLanguage="xx"/><circle cx="25" cy="25" r="15" requiredFeatures="x"/><rect {BOX}/></switch>
    <g display="contents" fill="teal"><a href="x"><rect {BOX}/></a></g>
    <g opacity=".5"><rect {BOX} stroke="navy" stroke-width="8"/></g>
    <rect {BOX} fill="gold"/><circle cx="25" cy="25" r="15" fill="teal" style="mix-blend-mode:multiply"/>
    <rect {BOX} style="mask-image:linear-gradient(to right,black,transparent)"/>
    <clipPath id="k$" clipPathUnits="objectBoundingBox"><circle cx=".3" cy=".5" r=".4"/><rect x=".6" width="1" height=".5"/></clipPath><rect {BOX} clip-path="url(#k$)"/>
    <clipPath id="k$" style="transform:translate(9px)"><circle cx="15" cy="25" r="12"/></clipPath><rect {BOX} style="clip-path:url('#k$')"/>
    <rect {BOX} clip-path="url(#none)" mask="url(#none)"/>
    <mask id="k$" maskContentUnits="objectBoundingBox" style="mask-type:alpha"><rect width=".5" height="1" opacity=".6"/></mask><rect {BOX} mask="url(#k$)"/>
    <pattern id="p$" width="10" height="10" patternUnits="userSpaceOnUse" viewBox="0 0 2 2" style="transform:rotate(30deg)"><rect width="1" height="2"/></pattern><rect {BOX} fill="url(#p$)"/>
    <linearGradient id="g$" style="color:red"><stop stop-color="currentColor"/><stop offset="90%" style="stop-color:hsl(200 90 40);stop-opacity:50%"/></linearGradient><rect {BOX} fill="url(#g$)"/>
    <radialGradient id="g$" fx=".2" fr=".1" r=".3" spreadMethod="reflect"><stop stop-color="red"/><stop offset="1"/></radialGradient><rect {BOX} fill="url(#g$)"/>
    <image {BOX} href='{PIXELS}' preserveAspectRatio="none"/>
    <image href='{PIXELS}' style="x:5px;y:5px;height:15px"/>
    """),
    *(
        MARKER.format(attributes, paint) + f'<path d="{data}" fill="none" stroke="navy" stroke-width="3" style="marker:url(#m$)"/>'
        for attributes, paint, data in [
            ('orient="auto"', "red", "M10 10H40V40Z"),
            ('orient="auto-start-reverse"', "context-stroke", "M10 40C10 0 40 0 40 40"),
            ('orient=".1turn" markerUnits="userSpaceOnUse" viewBox="0 0 2 2" overflow="visible"', "red", "M9 9L40 40"),
            ('orient="auto"', "red", "M10 25A15 10 0 1 1 25 40M9 9l9 0"),
        ]
    ),
]

BACKGROUNDS = lines(f"""
    background:gold
    background:linear-gradient(red,blue)
    background:linear-gradient(to top right,red 20%,gold,blue 150px) white
    background-image:linear-gradient(100deg in oklch,#c55,#55c)
    background-image:linear-gradient(.25turn,#c55,35%,#55c)
    background:repeating-linear-gradient(45deg,teal 0 10px,gold 10px 20px)
    background:radial-gradient(circle at 30% 40%,gold,transparent 60%),radial-gradient(closest-side,red,blue)
    background:repeating-radial-gradient(40px 20px at right,red -10px,blue 30px)
    background:conic-gradient(from 30deg at 40% 50%,red,gold 90deg,blue 60%,red)
    background:repeating-conic-gradient(teal 0 25%,gold 0 50%) 0 0/40px 40px
    background:url('{PIXELS}') right 10px bottom 20%/60px no-repeat,#cde
    background:url('{PIXELS}') center/contain repeat-y
    background:linear-gradient(red,blue) space round;background-size:45px 25px
    background:navy;opacity:.5
    background:gold;transform:rotate(10deg)
""")

SIZES = lines("""
    width="50mm" height="1in"
    width="200" viewBox="0 0 100 40"
    width="100%" height="100%" viewBox="-20 -20 200 100"
    width="15em" height="calc(100px + 1em)" viewBox="0 0 50 50" preserveAspectRatio="xMinYMax"
    width="200" height="100" viewBox="0,0,0,-1"
    width="200" height="100" viewBox="0 0 50 50" preserveAspectRatio="none" style="transform:scale(.8)"
""")


def documents() -> dict[str, str]:
    box = '<rect {} style="{}" {}/>'
    shapes = '<circle cx="30" cy="25" r="20" fill="teal"/><rect x="40%" y="60%" width="50%" height="30%"/>'
    return {
        "colours": grid(f'<g fill="pink" color="teal"><rect width="48" height="48" fill="{x}"/></g>' for x in COLORS),
        "declarations": grid('<g fill="plum">' + box.format(BOX, x, 'fill="gold"') + "</g>" for x in DECLARATIONS),
        "transforms": grid(box.format(BOX, x, 'transform="scale(.9)" stroke="gold" stroke-width="6"') for x in TRANSFORMS),
        "clips": grid(box.format(BOX, f"clip-path:{x}", 'stroke="gold" stroke-width="12"') for x in CLIPS),
        "selectors": grid(
            f"<style>.c$ {x.replace(',circle', ',.c$ circle')} {{ fill: red }}</style>{FAMILY}" for x in SELECTORS
        ),
        "sheets": grid(
            f'<style>{x.replace("& ", "&amp; ").replace("&.", "&amp;.").replace("&:", "&amp;:")}</style>'
            f'<rect class="a" {BOX} stroke-width="6"/>'
            for x in SHEETS
        ),
        "elements": grid(ELEMENTS),
        **{f"background-{n}": document(shapes, f'width="200" height="120" style="{x}"') for n, x in enumerate(BACKGROUNDS)},
        **{f"size-{n}": document(shapes, x) for n, x in enumerate(SIZES)},
    }
