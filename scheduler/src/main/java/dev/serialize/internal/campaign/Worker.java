package dev.serialize.internal.campaign;

import java.io.IOException;

/** Something that makes runs. */
public interface Worker {
  /** If the worker dies, the reply holds that as a run without a verdict. */
  Reply ask(Request request) throws IOException, InterruptedException;

  /** What carries the threads of its runs. */
  String engine();

  /** Ends it in the middle of a request. */
  default void kill() {}
}
