// A plain FFT, so that the listener shares no code with what it judges.

export const hann = (size) =>
  Float64Array.from({ length: size }, (_, i) => 0.5 - 0.5 * Math.cos((2 * Math.PI * (i + 1)) / (size + 1)));

export const powerOfTwoFrom = (least) => 2 ** Math.ceil(Math.log2(least));

/** Returns `(re, im) => void`, which transforms in place. */
export function createFft(size) {
  const cosine = Float64Array.from({ length: size / 2 }, (_, i) => Math.cos((2 * Math.PI * i) / size));
  const sine = Float64Array.from({ length: size / 2 }, (_, i) => -Math.sin((2 * Math.PI * i) / size));
  const reversed = new Uint32Array(size);
  for (let i = 1; i < size; i++) reversed[i] = (reversed[i >> 1] >> 1) | (i & 1 ? size >> 1 : 0);
  const swap = (values, a, b) => {
    const kept = values[a];
    values[a] = values[b];
    values[b] = kept;
  };
  return (re, im) => {
    for (let i = 0; i < size; i++) {
      if (i >= reversed[i]) continue;
      swap(re, i, reversed[i]);
      swap(im, i, reversed[i]);
    }
    for (let half = 1, stride = size >> 1; half < size; half *= 2, stride >>= 1) {
      for (let start = 0; start < size; start += 2 * half) {
        for (let a = start, turn = 0; a < start + half; a++, turn += stride) {
          const x = re[a + half] * cosine[turn] - im[a + half] * sine[turn];
          const y = re[a + half] * sine[turn] + im[a + half] * cosine[turn];
          re[a + half] = re[a] - x;
          im[a + half] = im[a] - y;
          re[a] += x;
          im[a] += y;
        }
      }
    }
  };
}

/** Returns `(samples) => power`. The result is overwritten by the next call. */
export function createPowerSpectrum(size) {
  const fft = createFft(size);
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  return (samples) => {
    re.fill(0).set(samples);
    fft(re, im.fill(0));
    for (let i = 0; i < size; i++) re[i] = re[i] * re[i] + im[i] * im[i];
    return re;
  };
}

/** The first `samples.length` of their convolution with `response`. */
export function convolved(samples, response) {
  const size = powerOfTwoFrom(samples.length + response.length);
  const fft = createFft(size);
  const [a, aIm, b, bIm] = Array.from({ length: 4 }, () => new Float64Array(size));
  a.set(samples);
  b.set(response);
  fft(a, aIm);
  fft(b, bIm);
  // The transform of the conjugate is the inverse.
  for (let i = 0; i < size; i++) [a[i], aIm[i]] = [a[i] * b[i] - aIm[i] * bIm[i], -a[i] * bIm[i] - aIm[i] * b[i]];
  fft(a, aIm);
  return Float32Array.from(samples, (_, i) => a[i] / size);
}
