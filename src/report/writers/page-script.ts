import type { Picker } from '../document.js';

/** Runs in the reader's browser. Its source is written into the page, so it may use nothing from outside itself. */
export function pageScript(): void {
  for (const button of document.querySelectorAll<HTMLElement>('th button')) {
    button.addEventListener('click', () => {
      const header = button.parentElement as HTMLTableCellElement;
      const body = header.closest('table')?.tBodies[0] as HTMLTableSectionElement;
      const sign = header.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
      for (const other of header.parentElement?.children ?? []) other.removeAttribute('aria-sort');
      header.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
      const textOf = (row: HTMLTableRowElement): string =>
        row.cells[header.cellIndex].textContent?.replace(/^< /, '') ?? '';
      const order = (a: string, b: string): number =>
        header.className === 'n' ? Number(a) - Number(b) : a.localeCompare(b, 'en', { numeric: true });
      const rows = [...body.rows].sort(
        (a, b) => Number(!textOf(a)) - Number(!textOf(b)) || sign * order(textOf(a), textOf(b)),
      );
      body.append(...rows);
    });
  }

  for (const figure of document.querySelectorAll<HTMLElement>('figure[data-picker]')) {
    const picker: Picker = JSON.parse(figure.dataset.picker ?? '');
    const [stations, years] = figure.querySelectorAll('select');
    const symbols = [...figure.querySelectorAll('g[aria-label=dot]')].map((dots) =>
      dots.querySelector('path')?.getAttribute('d'),
    );
    const redraw = (): void => {
      const station = picker.stations[stations.selectedIndex];
      const wanted = years.value || picker.year;
      years.replaceChildren(...Object.keys(station.years).map((year) => new Option(year)));
      years.value = wanted in station.years ? wanted : years.options[years.length - 1].value;
      station.years[years.value].forEach((values, series) => {
        const [line, dots] = figure.querySelectorAll(`g.series-${series}`);
        const points = values.map((value, month) =>
          value === null ? undefined : [picker.x[month], picker.y[0] + value * (picker.y[1] - picker.y[0])],
        );
        const steps = points.map((point, month) => (point ? `${points[month - 1] ? 'L' : 'M'}${point}` : ''));
        line.innerHTML = `<path d="${steps.join('')}"/>`;
        const symbol = symbols[series] ? `path d="${symbols[series]}"` : 'circle r="3"';
        dots.innerHTML = points.map((point) => (point ? `<${symbol} transform="translate(${point})"/>` : '')).join('');
      });
    };
    stations.append(...picker.stations.map(({ label }) => new Option(label)));
    stations.selectedIndex = picker.station;
    for (const select of [stations, years]) select.addEventListener('change', redraw);
    redraw();
  }

  addEventListener('beforeprint', () => {
    for (const details of document.querySelectorAll<HTMLDetailsElement>('details:not(.long):not(.topic)'))
      details.open = true;
  });
}
