package dev.serialize.internal.model;

/** The one object that stands for all memory outside the heap, whose addresses no seed fixes. */
public final class NativeMemory {
  public static final NativeMemory ALL = new NativeMemory();

  private NativeMemory() {}
}
