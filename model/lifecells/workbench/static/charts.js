// Charts, drawn by ECharts on a canvas. The library is fetched when the first one is needed.

import { $, fillOrHide, h } from "./dom.js";

const COLOURS = [
  "#1f3864",
  "#e08e2b",
  "#2e8b7a",
  "#b5443c",
  "#7b68ae",
  "#5b9bd5",
  "#8c8c8c",
  "#a3a833",
];
const [NAVY, AMBER, GREEN, RED] = COLOURS;
const GREY = "#6b7280";
const FONT = { color: GREY, fontSize: 11 };
const ROOM_BESIDE = 390; // Pixels that a chart needs to stand beside its table.
const drawn = new Map();
const sizes = new ResizeObserver((changes) =>
  changes.forEach(({ target }) => drawn.get(target)?.resize()),
);

const number = (value) =>
  typeof value === "number" ? value.toLocaleString("en", { maximumSignificantDigits: 7 }) : "–";
const short = (value) =>
  Math.abs(value) >= 1e6
    ? value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 5 })
    : number(value);

async function draw(element, options, onclick) {
  const { echarts } = await import("./echart/index.js");
  for (const [old, chart] of drawn) {
    if (old.isConnected) continue;
    chart.dispose();
    sizes.unobserve(old);
    drawn.delete(old);
  }
  if (!element.isConnected) return;
  const chart = echarts.init(element);
  const textStyle = { fontFamily: getComputedStyle(document.body).fontFamily };
  // A tooltip in rich text is drawn on the canvas, where no label can be taken for markup.
  const tooltip = {
    trigger: "axis",
    renderMode: "richText",
    confine: true,
    valueFormatter: number,
    textStyle: { fontSize: 12 },
    ...options.tooltip,
  };
  chart.setOption({ animation: false, color: COLOURS, textStyle, ...options, tooltip });
  if (onclick) chart.on("click", onclick);
  drawn.set(element, chart);
  sizes.observe(element);
}

const named = (name) => ({ name, nameLocation: "middle", nameGap: 24, nameTextStyle: FONT });
const categories = (data, name) => ({
  type: "category",
  data,
  ...named(name),
  axisLabel: FONT,
  axisTick: { show: false },
  axisLine: { lineStyle: { color: "#b9c1cf" } },
});
const down = (data) => ({
  ...categories(data),
  inverse: true,
  axisLabel: { ...FONT, interval: 0, width: 180, overflow: "truncate" },
});
const amounts = (name) => ({
  type: "value",
  ...named(name),
  splitNumber: 4,
  axisLabel: { ...FONT, formatter: short, hideOverlap: true },
  splitLine: { lineStyle: { color: "#e9edf3" } },
});
const frame = (top, bottom) => ({
  left: 10,
  right: 16,
  top,
  bottom,
  outerBoundsMode: "same",
  outerBoundsContain: "all",
});
const legend = (data) => ({
  type: "scroll",
  bottom: 0,
  data,
  itemWidth: 14,
  itemHeight: 8,
  textStyle: FONT,
});

export function drawCharts(charts, select) {
  const isWaterfall = (chart) => chart.kind === "waterfall";
  const boxes = charts.map((chart) => h("div.chart", { role: "img", "aria-label": chart.title }));
  const caption = (chart) => h("figcaption", {}, chart.title, h("span", {}, chart.y_title));
  const width = $("grid").querySelector("table")?.offsetWidth;
  const room = ROOM_BESIDE * (charts.some(isWaterfall) ? 2 : 1);
  $("sheet").classList.toggle(
    "narrow",
    charts.length > 0 && width > 0 && $("sheet").offsetWidth - width > room,
  );
  fillOrHide(
    $("charts"),
    charts.map((chart, at) => h("figure", {}, caption(chart), boxes[at])),
  );
  charts.forEach((chart, at) =>
    draw(boxes[at], reportChart(chart), ({ seriesIndex, dataIndex }) =>
      select(chart.series[isWaterfall(chart) ? 0 : seriesIndex]?.cells[dataIndex]),
    ),
  );
}

function reportChart({ kind, points, levels, series, x_title }) {
  if (kind === "waterfall")
    return waterfallChart(
      series[0].cells.map(({ value, text }, at) => ({
        name: points[at],
        isLevel: levels[at],
        amount: value,
        text,
      })),
    );
  const isScatter = kind === "scatter" && points.every((each) => Number.isFinite(Number(each)));
  const data = (cells, field) =>
    cells.map((cell, at) =>
      isScatter
        ? [Number(points[at]), cell[field] ?? cell.value]
        : (cell[field] ?? cell.value ?? null),
    );
  const isLine = ["line", "fan", "scatter"].includes(kind);
  const style = isLine
    ? {
        type: "line",
        symbol: "circle",
        symbolSize: 5,
        showSymbol: kind === "scatter" || points.length < 8,
      }
    : { type: "bar", stack: kind === "stacked" ? "all" : undefined, barMaxWidth: 36 };
  const lines = series.map((each) => ({
    ...style,
    name: each.label,
    data: data(each.cells, "value"),
  }));
  if (series.length === 1 && series[0].cells.some((cell) => "oldValue" in cell)) {
    lines.push({
      ...style,
      stack: undefined,
      name: "As saved",
      color: "#aab3c2",
      lineStyle: { type: "dashed" },
      data: data(series[0].cells, "oldValue"),
    });
  }
  const names = lines.map((each) => each.name);
  if (kind === "fan") lines.push(...fan(lines.slice(0, series.length)));
  const along = isScatter
    ? { ...amounts(x_title), scale: true, splitLine: { show: false } }
    : categories(points, x_title);
  // A skipped year is understood, but a skipped name is not.
  if (!isScatter && points.length <= 14 && points.some((each) => each.length > 5))
    along.axisLabel = {
      ...FONT,
      interval: 0,
      rotate: points.length > 3 ? 25 : 0,
      width: 130,
      overflow: "truncate",
    };
  const axes =
    kind === "bar"
      ? { xAxis: amounts(), yAxis: down(points) }
      : { xAxis: along, yAxis: { ...amounts(), scale: isLine } };
  return {
    ...axes,
    series: lines,
    grid: frame(10, names.length > 1 ? 26 : 4),
    legend: { ...legend(names), show: names.length > 1 },
  };
}

/** Colours the percentiles from the middle outwards, and gives the bands between them. */
function fan(lines) {
  const middle = (lines.length - 1) / 2;
  return lines.flatMap((line, at) => {
    const distance = Math.floor(Math.abs(at - middle));
    Object.assign(line, {
      color: [NAVY, "#4f74b3", "#93add8", "#c3d2eb"][Math.min(distance, 3)],
      lineStyle: { width: distance ? 1 : 2.5 },
    });
    if (at >= middle) return [];
    const band = {
      type: "line",
      stack: `band ${at}`,
      stackStrategy: "all",
      symbol: "none",
      silent: true,
      lineStyle: { width: 0 },
      tooltip: { show: false },
    };
    const depths = lines.at(-1 - at).data.map((high, point) => high - line.data[point]);
    return [
      { ...band, data: line.data },
      { ...band, data: depths, areaStyle: { color: "#4f74b3", opacity: 0.15 } },
    ];
  });
}

export function tornado({ base, bars }) {
  const shown = bars.slice(0, 15);
  const side = (name, field, color) => ({
    name,
    color,
    type: "bar",
    barGap: "-100%",
    barMaxWidth: 18,
    data: shown.map((bar) => (typeof bar[field] === "number" ? bar[field] - base : null)),
  });
  const element = h("div.chart", { role: "img", "aria-label": "Tornado chart" });
  element.style.height = `${shown.length * 24 + 84}px`;
  draw(element, {
    xAxis: { ...amounts(`Change from ${number(base)}`), splitNumber: 6 },
    yAxis: down(shown.map((bar) => bar.input)),
    series: [side("Input down", "down", NAVY), side("Input up", "up", AMBER)],
    grid: frame(4, 26),
    legend: legend(),
  });
  return element;
}

export function waterfall({ start, end, steps }) {
  const level = (name, amount) => ({ name, amount, isLevel: true, text: number(amount) });
  const step = ({ name, effect }) => ({
    name,
    amount: effect,
    text: (effect > 0 ? "+" : "") + number(effect),
  });
  const element = h("div.chart", { role: "img", "aria-label": "Waterfall chart" });
  element.style.height = "300px";
  draw(element, waterfallChart([level("Opening", start), ...steps.map(step), level("Closing", end)]));
  return element;
}

/** A level stands on nil. A step starts where the bar before it ends. */
function waterfallChart(bars) {
  let to = 0;
  const spans = bars.map(({ amount, isLevel }) => {
    const from = isLevel && amount !== undefined ? 0 : to;
    to = from + (amount ?? 0);
    return { from, to };
  });
  const ends = spans.flatMap(({ from, to }, at) => (bars[at].isLevel ? [to] : [from, to]));
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  // Small steps on a large amount would not show on an axis from nil.
  const isCut = low > high - low && high > low;
  const unit = 10 ** Math.floor(Math.log10(high - low));
  const floor = isCut ? Math.max(0, Math.floor((low - (high - low) / 2) / unit) * unit) : 0;
  const drawnBars = bars.map(({ amount = 0, isLevel, text = "" }) => ({
    value: amount,
    itemStyle: { color: isLevel ? NAVY : amount < 0 ? RED : GREEN },
    label: {
      show: true,
      position: amount < 0 ? "bottom" : "top",
      fontSize: 11,
      formatter: () => text,
    },
  }));
  const stacked = { type: "bar", stack: "walk", stackStrategy: "all", barMaxWidth: 70 };
  const names = categories(bars.map((bar) => bar.name));
  return {
    xAxis: { ...names, axisLabel: { ...FONT, interval: 0, rotate: bars.length > 5 ? 25 : 0 } },
    yAxis: {
      ...amounts(isCut ? "The axis does not start at nil" : ""),
      min: isCut ? floor : undefined,
      boundaryGap: [low < 0 ? "8%" : 0, 0], // Room for the label below the lowest bar.
    },
    series: [
      { ...stacked, silent: true, color: "transparent", data: spans.map((each) => each.from) },
      { ...stacked, data: drawnBars },
    ],
    grid: frame(22, 4),
    tooltip: { show: false },
  };
}
