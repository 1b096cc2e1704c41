export const PAGE_STYLE: string = `
:root { color-scheme: light; font: 16px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #1c1c1c; background: #fff; }
body { max-width: 1120px; margin: 0 auto; padding: 24px 16px 64px; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.9rem; line-height: 1.2; }
h2 { margin: 2.4rem 0 .8rem; padding-bottom: .3rem; border-bottom: 2px solid #0072b2; font-size: 1.3rem; break-after: avoid; }
h3 { margin: 1.8rem 0 .4rem; font-size: 1.08rem; break-after: avoid; }
p { max-width: 78ch; margin: .6rem 0; }
header p, footer, .more { color: #555; }
.simulated { padding: .4rem .8rem; background: #fff1cc; border-left: 4px solid #e69f00; color: #1c1c1c; font-weight: 600; }
.caution { padding: .2rem .8rem; border-left: 4px solid #e69f00; }
ul { max-width: 90ch; margin: .4rem 0; padding-left: 1.2rem; }
#references ul { font-size: .9rem; }
nav { display: flex; flex-wrap: wrap; gap: .1rem 1rem; margin-top: .8rem; font-size: .9rem; }
a { color: #005a8e; }
#answer > p:first-of-type { font-size: 1.2rem; font-weight: 600; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 460px), 1fr)); gap: 1.4rem 2rem; margin: 1.2rem 0; }
figure { margin: 0; min-width: 0; break-inside: avoid; }
figure > svg { display: block; width: 100%; max-width: 560px; height: auto; }
.wide { grid-column: 1 / -1; overflow-x: auto; }
.wide > svg { min-width: calc(.9 * var(--width)); max-width: calc(1.08 * var(--width)); }
.tall { grid-row: span 2; }
figcaption, summary { margin-bottom: .4rem; font-size: .92rem; }
summary { cursor: pointer; break-after: avoid; }
details { margin: 1.2rem 0; }
.topic { margin: 0; padding: .5rem 0 .1rem; border-bottom: 1px solid #e4e4e4; }
.topic > summary { font-size: 1.05rem; font-weight: 600; }
details > p.more { max-width: 110ch; }
label { display: inline-block; margin: 0 1rem .4rem 0; font-size: .9rem; }
select { max-width: 240px; font: inherit; }
.scroll { max-height: 34rem; overflow: auto; scrollbar-color: #9ab #eef; }
.scroll { background: linear-gradient(#fff, #fff) right / 24px 100% no-repeat local, linear-gradient(to left, #0003, #0000) right / 12px 100% no-repeat; }
.equation { padding: .5rem 0; overflow-x: auto; font-size: 1.15rem; }
.line { display: flex; flex-wrap: wrap; align-items: baseline; gap: .35rem 0; padding: .2rem 0; }
.line math { flex: none; }
td .line { min-width: 20rem; font-size: 1.1em; }
table { border-collapse: collapse; font-size: .87rem; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: .25rem .42rem; text-align: left; white-space: nowrap; border-bottom: 1px solid #e4e4e4; }
td.wrap { min-width: 12rem; white-space: normal; }
section > details:not(.long) > .scroll { max-height: none; }
section > details :is(th, td.words) { white-space: normal; overflow-wrap: normal; }
td.words { min-width: 7.5rem; }
th { vertical-align: bottom; position: sticky; top: 0; background: #f1f4f7; }
th button { all: unset; cursor: pointer; }
th button:focus-visible { outline: 2px solid #0072b2; }
th[aria-sort=ascending] button::after { content: ' ▲'; }
th[aria-sort=descending] button::after { content: ' ▼'; }
.n { text-align: right; }
.n + :not(.n) { padding-left: .9rem; }
.more, footer { font-size: .85rem; font-weight: 400; }
footer { margin-top: 3rem; }
@media print {
  :root { font-size: 10px; }
  .wide > svg { min-width: 0; }
  nav, details:not([open]) { display: none; }
  .scroll { max-height: none; overflow: visible; }
  .figures { grid-template-columns: 1fr 1fr; }
  th, td { padding: .15rem .3rem; white-space: normal; }
  th { position: static; }
}
`;
