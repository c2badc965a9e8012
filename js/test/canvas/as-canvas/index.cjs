// The benchmark puts each peer here in turn.
const { Canvas, Image } = require(process.env.CANVAS_PACKAGE ?? "truecurve/canvas");

const createCanvas = (width, height) => new Canvas(width, height);
module.exports = { Canvas, Image, createCanvas };
