package dev.serialize.api.sim;

import dev.serialize.internal.simulation.Processes;
import dev.serialize.internal.simulation.ProtocolProxy;
import dev.serialize.internal.simulation.ProtocolWatch;
import dev.serialize.internal.text.Text;
import java.time.Duration;

/**
 * A state machine over the calls that cross an interface. An event that some transition names, but
 * none from the present state, fails the run with the kind "invariant". Other calls are ignored.
 *
 * <p>A call is the first of these events that a transition names: {@code name(arguments)} and
 * {@code name} as it begins, and {@code name=result} as it returns. Arguments are separated by
 * commas, and only numbers, booleans, characters, strings and enums show their values.
 */
public final class Protocol {
  private final ProtocolWatch watch;

  Protocol(ProtocolWatch watch) {
    this.watch = watch;
  }

  /** Allows an event in a state. */
  public Protocol on(String from, String event, String to) {
    Processes.run(access -> watch.allow(from, event, to));
    return this;
  }

  /** Says how soon a state must be left for another. */
  public Protocol within(String state, Duration time) {
    long nanos = Processes.positive(time, "the deadline of state " + Text.quote(state));
    Processes.run(access -> watch.limit(state, nanos));
    return this;
  }

  /** Keeps a machine for each value of the calls' first argument, which events then leave out. */
  public Protocol perFirstArgument() {
    Processes.run(access -> watch.useKeys());
    return this;
  }

  /** Returns an object that passes each call on to the target, and makes it an event. */
  public <T> T watch(Class<T> controlInterface, T target) {
    return ProtocolProxy.proxy(watch, controlInterface, target);
  }

  /** Reports an event that is no call, such as one of the environment's. */
  public void event(String event) {
    ProtocolProxy.report(watch, "", event);
  }

  /** As {@link #event(String)}, for the machine of one key. */
  public void event(Object key, String event) {
    ProtocolProxy.report(watch, ProtocolProxy.text(key), event);
  }
}
