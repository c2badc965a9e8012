// Pictures by four real clients. The same code runs in Node, on any canvas package, and in Chromium.
// Each takes the client libraries and `createCanvas`, and returns a canvas.
import { seeded } from "./random.mjs";

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const FONT = "Liberation Sans";

function walk(seed, count) {
  const random = seeded(seed);
  let value = 50;
  return Array.from({ length: count }, () => Math.round((value = Math.abs(value + random(-12, 12))) * 10) / 10);
}

function chartJs({ Chart, createCanvas }, configure) {
  const canvas = createCanvas(1000, 600);
  const context = canvas.getContext("2d");
  const { options, ...chart } = configure(context);
  Chart.defaults.font.family = FONT;
  const drawn = new Chart(context, {
    ...chart,
    options: { responsive: false, animation: false, devicePixelRatio: 1, ...options },
  });
  // Destroying a chart would clear it.
  delete Chart.instances[drawn.id];
  return canvas;
}

async function vegaView({ vega }, specification) {
  const config = {
    text: { font: FONT },
    title: { font: FONT },
    axis: { labelFont: FONT, titleFont: FONT },
    legend: { labelFont: FONT, titleFont: FONT },
  };
  const whole = {
    width: 1000,
    height: 600,
    padding: 10,
    autosize: { type: "fit", contains: "padding" },
    background: "white",
    ...specification,
  };
  const view = new vega.View(vega.parse(whole, config), { renderer: "none" });
  const canvas = await view.toCanvas();
  view.finalize();
  return canvas;
}

function eChart({ echarts, createCanvas }, option) {
  echarts.setPlatformAPI({ createCanvas: () => createCanvas(32, 32) });
  const canvas = createCanvas(1000, 600);
  const chart = echarts.init(canvas, null, { devicePixelRatio: 1, width: 1000, height: 600 });
  chart.setOption({ animation: false, backgroundColor: "#fff", textStyle: { fontFamily: FONT }, ...option });
  // Disposing of a chart clears it, so the caller does that once it has the pixels.
  canvas.dispose = () => chart.dispose();
  return canvas;
}

async function pdfPage({ pdfjs, createCanvas, pdfFile }, number) {
  class CanvasFactory {
    create(width, height) {
      const canvas = createCanvas(width, height);
      return { canvas, context: canvas.getContext("2d") };
    }
    reset({ canvas }, width, height) {
      Object.assign(canvas, { width, height });
    }
    destroy() {}
  }
  const file = await pdfjs.getDocument({
    data: pdfFile.slice(),
    CanvasFactory,
    disableFontFace: true,
    isOffscreenCanvasSupported: false,
  }).promise;
  const page = await file.getPage(number);
  const viewport = page.getViewport({ scale: 1.5 });
  const canvas = createCanvas(Math.floor(viewport.width), Math.floor(viewport.height));
  await page.render({ canvasContext: canvas.getContext("2d"), viewport }).promise;
  await file.destroy();
  return canvas;
}

export const clients = {
  "Chart.js, lines and bars": (given) =>
    chartJs(given, (context) => {
      const fade = context.createLinearGradient(0, 0, 0, 600);
      fade.addColorStop(0, "rgba(54, 162, 235, 0.7)");
      fade.addColorStop(1, "rgba(54, 162, 235, 0)");
      const datasets = [
        {
          type: "line",
          label: "Visits",
          data: walk(1, 36),
          fill: true,
          backgroundColor: fade,
          borderColor: "#36a2eb",
          tension: 0.4,
        },
        {
          type: "line",
          label: "Forecast",
          data: walk(2, 36),
          borderColor: "#ff6384",
          borderDash: [8, 4],
          pointStyle: "triangle",
          pointRadius: 6,
        },
        {
          type: "bar",
          label: "Orders",
          data: walk(3, 36),
          backgroundColor: "#ffcd56",
          borderColor: "#c90",
          borderWidth: 2,
          borderRadius: 6,
        },
      ];
      const labels = datasets[0].data.map((_, index) => `${MONTHS[index % 12]} ${2023 + Math.floor(index / 12)}`);
      return {
        data: { labels, datasets },
        options: { plugins: { title: { display: true, text: "Three years of trade" } } },
      };
    }),

  "Chart.js, polar areas": (given) =>
    chartJs(given, () => ({
      type: "polarArea",
      data: {
        labels: MONTHS,
        datasets: [
          { data: walk(4, 12), backgroundColor: MONTHS.map((_, index) => `hsla(${30 * index}, 70%, 55%, 0.6)`) },
        ],
      },
      options: { plugins: { legend: { position: "right" } }, scales: { r: { pointLabels: { display: true } } } },
    })),

  "Vega, scatter plot": (given) => {
    const random = seeded(5);
    const values = Array.from({ length: 500 }, (_, index) => ({
      x: index / 5,
      y: index / 8 + random(0, 40),
      size: random(),
      kind: MONTHS[index % 4],
    }));
    const from = (field) => ({ data: "points", field });
    return vegaView(given, {
      title: "Mass against length",
      data: [{ name: "points", values }],
      scales: [
        { name: "x", domain: from("x"), range: "width" },
        { name: "y", domain: from("y"), range: "height" },
        { name: "size", domain: from("size"), range: [10, 300] },
        { name: "color", type: "ordinal", domain: from("kind"), range: "category" },
        { name: "heat", domain: from("y"), range: { scheme: "viridis" } },
      ],
      axes: [
        { scale: "x", orient: "bottom", grid: true, title: "Length" },
        { scale: "y", orient: "left", grid: true, title: "Mass" },
      ],
      legends: [
        { stroke: "color", title: "Month" },
        { fill: "heat", type: "gradient", title: "Mass" },
      ],
      marks: [
        {
          type: "symbol",
          from: { data: "points" },
          encode: {
            enter: {
              ...Object.fromEntries(["x", "y", "size"].map((field) => [field, { scale: field, field }])),
              stroke: { scale: "color", field: "kind" },
              fill: { scale: "heat", field: "y" },
              fillOpacity: { value: 0.5 },
            },
          },
        },
      ],
    });
  },

  "Vega, stacked areas": (given) => {
    const values = [6, 7, 8, 9, 10].flatMap((seed) =>
      walk(seed, 60).map((y, x) => ({ x, y, series: `Series ${seed}` })),
    );
    return vegaView(given, {
      data: [{ name: "table", values, transform: [{ type: "stack", groupby: ["x"], field: "y" }] }],
      scales: [
        { name: "x", domain: { data: "table", field: "x" }, range: "width" },
        { name: "y", domain: { data: "table", field: "y1" }, range: "height", nice: true },
        { name: "color", type: "ordinal", domain: { data: "table", field: "series" }, range: "category" },
      ],
      axes: [
        { scale: "x", orient: "bottom", labelAngle: -40, labelAlign: "right" },
        { scale: "y", orient: "left" },
      ],
      legends: [{ fill: "color" }],
      marks: [
        {
          type: "group",
          from: { facet: { name: "one", data: "table", groupby: "series" } },
          marks: [
            {
              type: "area",
              from: { data: "one" },
              encode: {
                enter: {
                  interpolate: { value: "monotone" },
                  x: { scale: "x", field: "x" },
                  y: { scale: "y", field: "y0" },
                  y2: { scale: "y", field: "y1" },
                  fill: { scale: "color", field: "series" },
                },
              },
            },
          ],
        },
      ],
    });
  },

  "ECharts, lines and bars": (given) =>
    eChart(given, {
      title: { text: "Rain and flow", textStyle: { fontFamily: FONT } },
      legend: {},
      xAxis: { type: "category", data: walk(11, 24).map((_, hour) => `${hour}:00`) },
      yAxis: { name: "Litres" },
      series: [
        {
          name: "Rain",
          type: "bar",
          data: walk(11, 24),
          label: { show: true, position: "top" },
          itemStyle: { borderRadius: [5, 5, 0, 0] },
        },
        {
          name: "Flow",
          type: "line",
          smooth: true,
          data: walk(12, 24),
          areaStyle: {
            color: new given.echarts.graphic.LinearGradient(0, 0, 0, 1, [
              { offset: 0, color: "#8fa8" },
              { offset: 1, color: "#0bf0" },
            ]),
          },
          lineStyle: { width: 3, shadowBlur: 8, shadowOffsetY: 6, shadowColor: "#0006" },
        },
      ],
    }),

  "ECharts, pie and gauge": (given) =>
    eChart(given, {
      aria: { enabled: true, label: { enabled: false }, decal: { show: true } },
      series: [
        {
          type: "pie",
          center: ["28%", "50%"],
          radius: ["25%", "60%"],
          itemStyle: { borderRadius: 8, borderColor: "#fff", borderWidth: 2, shadowBlur: 12, shadowColor: "#0005" },
          data: walk(13, 7).map((value, index) => ({ value, name: MONTHS[index] })),
        },
        {
          type: "gauge",
          center: ["77%", "50%"],
          radius: "60%",
          progress: { show: true, roundCap: true },
          data: [{ value: 68, name: "Load" }],
        },
      ],
    }),

  "pdf.js, text": (given) => pdfPage(given, 1),
  "pdf.js, graphics": (given) => pdfPage(given, 2),
};
