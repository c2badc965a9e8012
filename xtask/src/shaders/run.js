// Evaluates each case's `conical_t` on a grid, in WebGL 2 and in WebGPU, and logs the results.
// The page defines `CASES`, `GRID` and `SPACING` before this.

/** @typedef {{source: string, matrix: number[], uniforms: number[]}} Shader */

/** @type {(gl: WebGL2RenderingContext, shader: Shader) => Float32Array} */
const runGlsl = (gl, { source, matrix, uniforms }) => {
  const program = gl.createProgram();
  const stages = [
    [gl.VERTEX_SHADER, "void main() { gl_Position = vec4(4 * ivec2(gl_VertexID & 1, gl_VertexID >> 1) - 1, 0, 1); }"],
    [gl.FRAGMENT_SHADER, `${source}
      uniform highp mat3x2 m; uniform highp vec4 k; out highp vec4 result;
      void main() { result = vec4(conical_t(gl_FragCoord.xy * float(${SPACING}), m, k), 0, 0); }`],
  ];
  for (const [kind, text] of stages) {
    const stage = gl.createShader(kind);
    gl.shaderSource(stage, `#version 300 es\n${text}`);
    gl.compileShader(stage);
    if (!gl.getShaderParameter(stage, gl.COMPILE_STATUS)) throw new Error(gl.getShaderInfoLog(stage));
    gl.attachShader(program, stage);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.uniformMatrix3x2fv(gl.getUniformLocation(program, "m"), false, matrix);
  gl.uniform4fv(gl.getUniformLocation(program, "k"), uniforms);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  const pixels = new Float32Array(4 * GRID * GRID);
  gl.readPixels(0, 0, GRID, GRID, gl.RGBA, gl.FLOAT, pixels);
  if (gl.getError()) throw new Error("WebGL reported an error");
  return pixels.filter((_, index) => index % 4 < 2);
};

/** @type {() => WebGL2RenderingContext} */
const openWebGl = () => {
  const gl = new OffscreenCanvas(GRID, GRID).getContext("webgl2");
  if (!gl?.getExtension("EXT_color_buffer_float")) throw new Error("there is no WebGL 2 with float targets");
  const target = gl.createRenderbuffer();
  gl.bindRenderbuffer(gl.RENDERBUFFER, target);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32F, GRID, GRID);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, target);
  return gl;
};

/** @type {(device: GPUDevice, shader: Shader) => Promise<Float32Array>} */
const runWgsl = async (device, { source, matrix, uniforms }) => {
  const code = `${source}
    struct Inputs { k: vec4<f32>, m: mat3x2<f32> }
    @group(0) @binding(0) var<uniform> inputs: Inputs;
    @group(0) @binding(1) var<storage, read_write> results: array<vec2<f32>>;
    @compute @workgroup_size(8, 8) fn main(@builtin(global_invocation_id) id: vec3<u32>) {
      results[id.y * ${GRID} + id.x] = conical_t((vec2<f32>(id.xy) + 0.5) * ${SPACING}, inputs.m, inputs.k);
    }`;
  const compute = { module: device.createShaderModule({ code }) };
  const pipeline = await device.createComputePipelineAsync({ layout: "auto", compute });
  const size = 8 * GRID * GRID;
  const { UNIFORM, STORAGE, MAP_READ, COPY_SRC, COPY_DST } = GPUBufferUsage;
  const inputs = device.createBuffer({ size: 48, usage: UNIFORM | COPY_DST });
  const results = device.createBuffer({ size, usage: STORAGE | COPY_SRC });
  const readable = device.createBuffer({ size, usage: MAP_READ | COPY_DST });
  device.queue.writeBuffer(inputs, 0, new Float32Array([...uniforms, ...matrix]));

  const commands = device.createCommandEncoder();
  const pass = commands.beginComputePass();
  const entries = [inputs, results].map((buffer, binding) => ({ binding, resource: { buffer } }));
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(GRID / 8, GRID / 8);
  pass.end();
  commands.copyBufferToBuffer(results, 0, readable, 0, size);
  device.queue.submit([commands.finish()]);
  await readable.mapAsync(GPUMapMode.READ);
  return new Float32Array(readable.getMappedRange());
};

try {
  const gl = openWebGl();
  const adapter = await navigator.gpu?.requestAdapter();
  if (!adapter) throw new Error("there is no WebGPU");
  const device = await adapter.requestDevice();
  for (const [wgsl, glsl] of CASES) {
    console.log(`values[${(await runWgsl(device, wgsl)).join(" ")}]`);
    console.log(`values[${runGlsl(gl, glsl).join(" ")}]`);
  }
} catch (error) {
  console.log(`failure[${String(error).replaceAll("\n", " ")}]`);
}
