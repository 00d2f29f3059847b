package dev.serialize.internal.model;

/** SplitMix64. Our own, so that a seed means the same on every JDK. */
public final class Rng {
  private static final long GAMMA = 0x9e3779b97f4a7c15L;

  private long state;

  /** Different streams of one seed are unrelated. */
  public Rng(long seed, long stream) {
    state = mix(seed, stream);
  }

  /** A seed for a user who gave none: short enough to type. */
  public static long drawSeed() {
    return 1 + (mix(System.nanoTime(), System.currentTimeMillis()) >>> 1) % 1_000_000;
  }

  public static long mix(long a, long b) {
    return scramble(scramble(a + GAMMA) + b);
  }

  /** Any bits as a number in [0, 1). */
  public static double fraction(long bits) {
    return (bits >>> 11) * 0x1.0p-53;
  }

  /** The n-th of a sequence that fills [0, 1) evenly: the multiples of the golden ratio. */
  public static double spread(long n) {
    return fraction(n * GAMMA);
  }

  private static long scramble(long z) {
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  public long nextLong() {
    state += GAMMA;
    return scramble(state);
  }

  /** Uniform in [0, bound). */
  public int below(int bound) {
    return (int) (((nextLong() >>> 32) * bound) >>> 32);
  }

  /** Uniform in (0, 1). */
  public double unit() {
    return ((nextLong() >>> 12) + 0.5) * 0x1.0p-52;
  }
}
