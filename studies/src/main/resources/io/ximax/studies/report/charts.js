// Okabe and Ito's colours, which colour-blind readers tell apart, after a grey for baselines.
const COLOURS = ["#6b7480", "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#000000"];
const MARK = "#b3261e";
// Below this width a chart has small margins and few ticks. On paper it has this size.
const NARROW = 520;
const PRINTED = { width: 680, height: 330 };
const SCREEN_HEIGHT = 400;
const STYLES = {
  LINE: { type: "line", showSymbol: false, symbol: "none" },
  THIN: { type: "line", showSymbol: false, symbol: "none", lineStyle: { width: 1 } },
  DASHED: { type: "line", showSymbol: false, symbol: "none", lineStyle: { type: "dashed", width: 1.5 } },
  STEPS: { type: "line", showSymbol: false, symbol: "none", step: "end" },
  LINKED_DOTS: { type: "line", symbol: "circle", symbolSize: 7 },
  DOTS: { type: "scatter", symbol: "circle", symbolSize: 10, z: 4 },
  RINGS: { type: "scatter", symbol: "emptyCircle", symbolSize: 13 },
  BOUNDS: { type: "scatter", symbol: "diamond", symbolSize: 21 },
  BARS: { type: "scatter", symbol: "path://M0 0h4v24h-4z", symbolSize: 24, symbolKeepAspect: true },
  CROSSES: { type: "scatter", symbol: "path://M0 3l3-3 7 7 7-7 3 3-7 7 7 7-3 3-7-7-7 7-3-3 7-7z", symbolSize: 15, z: 5 },
  THICK: { type: "line", showSymbol: false, symbol: "none", lineStyle: { width: 6 } },
  LENGTHS: { type: "bar", barMaxWidth: 16 },
  AREA: { type: "custom", renderItem: polygon, clip: true, silent: true, z: 1 },
};

const SOLID = "path://M0 0h24v3h-24z";
const LEGEND_ICONS = { AREA: "rect", THIN: SOLID, THICK: SOLID, LINE: SOLID, STEPS: SOLID, LINKED_DOTS: SOLID, DASHED: "path://M0 0h6v2h-6zM9 0h6v2h-6zM18 0h6v2h-6z" };

/** Draws all the points of a series as one shaded polygon, when it is asked for the first. */
function polygon(item, api) {
  if (item.dataIndex > 0) {
    return null;
  }
  const points = Array.from({ length: item.dataInsideLength }, (_, k) => api.coord([api.value(0, k), api.value(1, k)]));
  const colour = api.visual("color");
  return { type: "polygon", shape: { points }, style: { fill: colour + "33", stroke: colour, lineWidth: 1.5 } };
}

function formatNumber(value) {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(6));
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

/** An axis that has room for every point and every marked line. */
function axisOf(chart, view, name, narrow) {
  if (name === "y" && view.categories) {
    return { type: "category", data: view.categories, inverse: true, axisLabel: { interval: 0, width: narrow ? 84 : 150, overflow: "break" }, axisTick: { show: false }, splitLine: { show: true } };
  }
  const marks = (view.marks || []).filter((mark) => mark.axis === name).map((mark) => mark.value);
  const values = view.series.flatMap((series) => series.points.map((point) => point[name === "x" ? 0 : 1]));
  const shown = values.concat(marks).filter((value) => value !== null && (!chart[name].log || value > 0));
  const least = shown.reduce((a, b) => Math.min(a, b), Infinity);
  const greatest = shown.reduce((a, b) => Math.max(a, b), -Infinity);
  const axis = {
    name: view.names ? view.names[name] : chart[name].name,
    nameLocation: "middle",
    nameGap: name === "x" ? 30 : narrow ? 44 : 62,
    splitNumber: narrow && name === "x" ? 3 : 5,
    axisLine: { onZero: false },
    axisLabel: { formatter: formatNumber, hideOverlap: true },
  };
  if (view.window && view.window[name]) {
    const [min, max] = view.window[name];
    return { ...axis, type: "value", min, max, ...(chart[name].name === "degrees" && { interval: 90 }) };
  }
  if (chart[name].log && shown.length > 0 && (view.categories || greatest > 20 * least)) {
    const room = view.categories ? 1.3 : 1;
    const min = Number("1e" + Math.floor(Math.log10(least / room)));
    return { ...axis, type: "log", min, max: Number("1e" + Math.ceil(Math.log10(greatest * room))) };
  }
  if (name === "y" && typeof view.top === "number") {
    return { ...axis, type: "value", scale: true, max: view.top, axisLabel: { ...axis.axisLabel, showMaxLabel: false } };
  }
  return { ...axis, type: "value", scale: !view.categories };
}

/** Hides the axes, and gives them one scale at which all points fit. */
function bare(option, view, drawing) {
  const points = view.series.flatMap((series) => series.points).filter((point) => point[1] !== null);
  const grid = { top: option.grid.top, bottom: 20, left: 50, right: 50 };
  const room = [drawing.getWidth() - grid.left - grid.right, drawing.getHeight() - grid.top - grid.bottom];
  const ends = [0, 1].map((k) => [Math.min(...points.map((point) => point[k])), Math.max(...points.map((point) => point[k]))]);
  const unit = Math.max(...ends.map(([low, high], k) => (high - low) / room[k]));
  const [xAxis, yAxis] = ends.map(([low, high], k) => ({
    type: "value",
    show: false,
    min: (low + high - 1.02 * unit * room[k]) / 2,
    max: (low + high + 1.02 * unit * room[k]) / 2,
  }));
  return { ...option, grid, xAxis, yAxis };
}

/** Gives both axes one range around 0 unless the view has a window, and the plot equal sides. */
function squared(option, view, drawing) {
  const sizes = view.series.flatMap((series) => series.points.flat()).map(Math.abs);
  const reach = Math.ceil(2.1 * sizes.reduce((a, b) => Math.max(a, b), 0)) / 2;
  const { top, bottom, left, right } = option.grid;
  const side = Math.min(drawing.getHeight() - top - bottom, drawing.getWidth() - left - right);
  const range = view.window ? {} : { min: -reach, max: reach };
  return {
    ...option,
    grid: { top, left: Math.max(left, (drawing.getWidth() - side) / 2), width: side, height: side },
    xAxis: { ...option.xAxis, ...range },
    yAxis: { ...option.yAxis, ...range },
  };
}

function optionOf(chart, view, width) {
  const narrow = width < NARROW;
  const axes = { x: axisOf(chart, view, "x", narrow), y: axisOf(chart, view, "y", narrow) };
  const drawable = (point) => (axes.x.type !== "log" || point[0] > 0) && (axes.y.type !== "log" || point[1] > 0);
  const series = view.series.map((own) => ({
    ...STYLES[own.style],
    name: own.name,
    data: own.points.map((point) => (drawable(point) ? point : [point[0], null])),
    showSymbol: own.style === "LINKED_DOTS" && own.points.length <= 60,
    color: COLOURS[own.colour === 0 ? 0 : 1 + ((own.colour - 1) % (COLOURS.length - 1))],
    itemStyle: { opacity: 1 },
    ...(own.labels && {
      label: { show: true, position: "top", color: "#1c2430", textBorderColor: "#fff", textBorderWidth: 3, formatter: (item) => own.labels[item.dataIndex] },
      labelLayout: { hideOverlap: true },
      tooltip: { formatter: (item) => own.labels[item.dataIndex] },
    }),
  }));
  const anchor = view.series[0].points.find((point) => point[1] !== null);
  const marks = view.marks || [];
  // An invisible point on each marked line makes a linear axis reach it. A log axis needs one on its lower end,
  // which ECharts otherwise rounds to the decimals of the least value, and so perhaps to 0.
  const ends = ["x", "y"].filter((axis) => axes[axis].type === "log").map((axis) => ({ axis, value: axes[axis].min }));
  series.push({
    type: "scatter",
    symbolSize: 0,
    silent: true,
    data: marks.concat(ends).map((mark) => (mark.axis === "x" ? [mark.value, anchor[1]] : [anchor[0], mark.value])).filter(drawable),
    markArea: view.span && {
      silent: true,
      itemStyle: { color: COLOURS[3] + "26" },
      label: { color: COLOURS[3], position: "insideTop", formatter: () => view.span.label },
      data: [[{ xAxis: view.span.from }, { xAxis: view.span.to }]],
    },
    markLine: {
      symbol: "none",
      silent: true,
      precision: 15,
      lineStyle: { color: MARK, type: "dashed" },
      data: marks.map((mark) => ({
        [mark.axis + "Axis"]: mark.value,
        label: {
          color: MARK,
          textBorderColor: "#fff",
          textBorderWidth: 3,
          formatter: () => mark.label,
          position: view.categories ? "start" : mark.axis === "y" || narrow ? "insideEndTop" : "end",
        },
      })),
    },
  });
  const names = [...new Set(view.series.map((own) => own.name))];
  const iconOf = (name) => LEGEND_ICONS[view.series.find((own) => own.name === name).style];
  const legendRows = Math.ceil(names.reduce((sum, name) => sum + 7 * name.length + 45, 0) / (0.9 * width));
  return {
    animation: false,
    backgroundColor: "#fff",
    textStyle: { fontFamily: "sans-serif" },
    legend: { top: 0, data: names.map((name) => ({ name, icon: iconOf(name) })) },
    grid: { top: 30 + 24 * legendRows, left: view.categories ? (narrow ? 94 : 160) : narrow ? 58 : 84, right: narrow ? 22 : 56, bottom: 50 },
    tooltip: {
      renderMode: "richText",
      formatter: (item) => item.seriesName + "\n" + (view.categories ? item.value.slice(0, 1) : item.value).map(formatNumber).join(", "),
    },
    xAxis: axes.x,
    yAxis: axes.y,
    series,
  };
}

function saveAsSvg(drawing, title) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([drawing.renderToSVGString()], { type: "image/svg+xml" }));
  link.download = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-") + ".svg";
  link.click();
}

function addChart(chart) {
  const section = append(document.getElementById("charts"), "section");
  append(section, "h2", chart.title);
  const caption = append(section, "p", "", "caption");
  const controls = append(section, "div", "", "controls");
  const frame = append(section, "div", "", "chart");
  const rows = Math.max(...chart.views.map((view) => (view.categories ? view.categories.length : Infinity)));
  const height = (usual) => (chart.views[0].square ? usual + 90 : Math.min(usual, 170 + 40 * rows));
  frame.style.height = height(SCREEN_HEIGHT) + "px";
  const drawing = echarts.init(frame, null, { renderer: "svg" });
  let shown = chart.views[0];
  const show = (view) => {
    shown = view;
    caption.textContent = chart.caption
      + (view.remark ? " " + view.remark : "")
      + (view.omitted ? ` ${view.omitted} more curves are left out.` : "")
      + (chart.omitted ? ` ${chart.omitted} more cases are in the table only.` : "");
    const option = optionOf(chart, view, drawing.getWidth());
    drawing.setOption(view.square ? squared(option, view, drawing) : view.bare ? bare(option, view, drawing) : option, true);
  };
  if (chart.views.length > 1) {
    const choice = append(controls, "select");
    choice.setAttribute("aria-label", "Case shown in " + chart.title);
    chart.views.forEach((view) => append(choice, "option", view.label));
    choice.onchange = () => show(chart.views[choice.selectedIndex]);
  } else if (chart.views[0].label) {
    append(controls, "span", chart.views[0].label);
  }
  append(controls, "button", "Save as SVG").onclick = () => saveAsSvg(drawing, chart.title);
  show(chart.views[0]);
  const fit = (width, usual) => {
    frame.style.height = height(usual) + "px";
    drawing.resize({ width, height: height(usual) });
    show(shown);
  };
  const onScreen = () => matchMedia("print").matches || fit("auto", SCREEN_HEIGHT);
  addEventListener("resize", onScreen);
  addEventListener("afterprint", onScreen);
  addEventListener("beforeprint", () => fit(PRINTED.width, PRINTED.height));
}

data.charts.forEach(addChart);
