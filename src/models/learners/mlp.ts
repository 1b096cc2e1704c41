import type { Scalar, Tensor } from '@tensorflow/tfjs-core';
import type { Matrix } from '../../numeric/matrix.js';
import { Layers } from '../../numeric/neurons/layers.js';
import { indices, normal, type Random, seededRandom, shuffle } from '../../numeric/random.js';
import { deviation, mean } from '../../numeric/vector.js';
import { withWorkspace } from '../../numeric/wasm.js';
import type { Json, Model, Params, Settings } from '../model.js';
import { type Examples, learner, type Regressor } from './learner.js';
import { type TensorFlow, withTensorFlow } from './tensorflow.js';

type Activation = 'tanh' | 'relu' | 'sigmoid';
/** `weights` has a row for each input of the layer. */
type Layer = { readonly weights: readonly number[]; readonly biases: readonly number[] };
type Net = {
  readonly layers: readonly Layer[];
  readonly activation: string;
  readonly centre: number;
  readonly spread: number;
};

const ACTIVATIONS: Readonly<Record<string, (z: number) => number>> = {
  tanh: Math.tanh,
  relu: (z) => Math.max(0, z),
  sigmoid: (z) => 1 / (1 + Math.exp(-z)),
};

/** Without `epochs`, small data gets many passes and large data few. */
function stepsFor(rows: number, { epochs, batch_size }: Params): number {
  const perEpoch = Math.ceil(rows / Number(batch_size));
  return epochs === undefined ? Math.min(3000, Math.max(400, 15 * perEpoch)) : Number(epochs) * perEpoch;
}

/** The trained weights are applied here, so that a saved model needs no TensorFlow. */
function forward({ layers, activation, centre, spread }: Net, x: Matrix): Float64Array {
  let values = x.values;
  layers.forEach(({ weights, biases }, depth) => {
    const [width, inputs] = [biases.length, weights.length / biases.length];
    const outputs = new Float64Array(x.rows * width);
    for (let row = 0; row < x.rows; row++) {
      for (let unit = 0; unit < width; unit++) {
        let z = biases[unit];
        for (let input = 0; input < inputs; input++) z += values[row * inputs + input] * weights[input * width + unit];
        outputs[row * width + unit] = depth < layers.length - 1 ? ACTIVATIONS[activation](z) : centre + spread * z;
      }
    }
    values = outputs;
  });
  return values;
}

function* batches(rows: number, size: number, random: Random): Iterator<Int32Array, never> {
  for (const order = indices(rows); ; ) {
    shuffle(order, random);
    for (let first = 0; first + size <= rows; first += size) yield order.subarray(first, first + size);
  }
}

/** The same start, batches and steps as with TensorFlow.js, in our own kernels. */
function trainOwn({ x, y }: Examples, { params, seed }: Settings): Layer[] {
  const random = seededRandom(seed);
  const hidden = Array.from({ length: Number(params.layers) }, () => Number(params.hidden));
  const [size, steps] = [Math.min(x.rows, Number(params.batch_size)), stepsFor(x.rows, params)];
  return withWorkspace((space) => {
    const net = new Layers(space, { inputs: x.columns, hidden, activation: params.activation as Activation }, x, size);
    const { weights, batch, outputs } = net;
    const places = [...hidden, 1].map((_, depth) => net.placesOf(depth));
    for (const layer of places) {
      const inputs = layer.weights.length / layer.biases.length;
      for (const at of layer.weights) weights[at] = normal(random) / Math.sqrt(inputs);
    }
    const order = batches(x.rows, size, random);
    for (let step = 0; step < steps; step++) {
      batch.set(order.next().value);
      net.forward();
      for (let at = 0; at < size; at++) outputs[at] = (2 * (outputs[at] - y[batch[at]])) / size;
      // Adam's correction for running means that start at 0.
      const correction = Math.sqrt(1 - 0.999 ** (step + 1)) / (1 - 0.9 ** (step + 1));
      net.backward(Number(params.learning_rate) * (1 - step / steps) * correction, 1);
    }
    const read = (list: readonly number[]): number[] => list.map((at) => weights[at]);
    return places.map((layer) => ({ weights: read(layer.weights), biases: read(layer.biases) }));
  });
}

function trainWithTensorFlow({ core, layers }: TensorFlow, { x, y }: Examples, { params, seed }: Settings): Layer[] {
  const random = seededRandom(seed);
  const widths = [x.columns, ...Array.from({ length: Number(params.layers) }, () => Number(params.hidden)), 1];
  const activation = params.activation as Activation;
  const net = layers.sequential({
    layers: widths.slice(1).map((units, depth) =>
      layers.layers.dense({
        units,
        inputShape: [widths[depth]],
        activation: depth < widths.length - 2 ? activation : 'linear',
        kernelInitializer: 'zeros',
      }),
    ),
  });
  const optimiser = core.train.adam(Number(params.learning_rate));
  try {
    core.tidy(() => {
      const start = ({ shape, size }: Tensor): Tensor =>
        core.tensor(
          Float32Array.from({ length: size }, () => (shape.length > 1 ? normal(random) / Math.sqrt(shape[0]) : 0)),
          shape,
        );
      net.setWeights(net.getWeights().map(start));
    });
    const [size, steps] = [Math.min(x.rows, Number(params.batch_size)), stepsFor(x.rows, params)];
    const [inputs, targets] = [new Float32Array(size * x.columns), new Float32Array(size)];
    const order = batches(x.rows, size, random);
    for (let step = 0; step < steps; step++) {
      order.next().value.forEach((row, at) => {
        inputs.set(x.values.subarray(row * x.columns, (row + 1) * x.columns), at * x.columns);
        targets[at] = y[row];
      });
      Object.assign(optimiser, { learningRate: Number(params.learning_rate) * (1 - step / steps) });
      core.tidy(() => {
        const [batch, wanted] = [core.tensor2d(inputs, [size, x.columns]), core.tensor2d(targets, [size, 1])];
        optimiser.minimize((): Scalar => core.mean(core.square(core.sub(net.apply(batch) as Tensor, wanted))));
      });
    }
    return net.layers.map((layer) => {
      const [weights, biases] = layer.getWeights().map((tensor) => Array.from(tensor.dataSync()));
      return { weights, biases };
    });
  } finally {
    optimiser.dispose();
    net.dispose();
  }
}

function regressor(net: Net): Regressor {
  return { predict: (x: Matrix) => forward(net, x), toJSON: () => net };
}

async function trainLayers(examples: Examples, settings: Settings): Promise<Layer[]> {
  const engine = String(settings.params.engine);
  if (examples.x.columns === 0) return [{ weights: [], biases: [0] }];
  if (engine === 'heliobench') return trainOwn(examples, settings);
  return withTensorFlow(engine, (tensorFlow) => trainWithTensorFlow(tensorFlow, examples, settings));
}

async function train({ x, y }: Examples, settings: Settings): Promise<Regressor> {
  const [centre, spread] = [mean(y), deviation(y) || 1];
  const examples = { x, y: y.map((value) => (value - centre) / spread) };
  const layers = await trainLayers(examples, settings);
  return regressor({ layers, activation: String(settings.params.activation), centre, spread });
}

export const mlp: Model = learner({
  id: 'mlp',
  source: 'Rumelhart et al. 1986',
  fit: train,
  restore: (state: Json) => regressor(state as Net),
  capabilities: ['random'],
  tuning: {
    parameters: {
      hidden: { type: 'integer', min: 1, max: 2000, default: 24, description: 'neurons in a layer' },
      layers: { type: 'integer', min: 1, max: 10, default: 1, description: 'hidden layers' },
      activation: { type: 'choice', choices: Object.keys(ACTIVATIONS), default: 'tanh' },
      epochs: {
        type: 'integer',
        min: 1,
        max: 100_000,
        description: 'default: 15, held to between 400 and 3,000 steps',
      },
      batch_size: { type: 'integer', min: 1, default: 256 },
      learning_rate: { type: 'number', above: 0, max: 1, default: 0.02, description: 'at the start; it falls to 0' },
      engine: { type: 'choice', choices: ['heliobench', 'tfjs-wasm', 'tfjs-node'], default: 'heliobench' },
    },
  },
  cost: {
    seconds(rows: number, { params }: Settings): number {
      const passes = stepsFor(rows, params) * Number(params.layers);
      if (params.engine !== 'heliobench') return 0.5 + passes * 3e-3;
      return passes * Math.min(rows, Number(params.batch_size)) * (Number(params.hidden) + 8) ** 2 * 1.5e-10;
    },
  },
});
