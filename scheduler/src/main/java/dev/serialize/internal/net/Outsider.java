package dev.serialize.internal.net;

import java.util.function.IntUnaryOperator;

/** A real descriptor that a selector of the model watches. */
public final class Outsider extends Endpoint {
  public Outsider(Network network, IntUnaryOperator poll) {
    super(network);
    leaveModel(poll);
  }

  @Override
  int events() {
    return 0;
  }

  @Override
  public String name() {
    return "a peer outside the run";
  }
}
