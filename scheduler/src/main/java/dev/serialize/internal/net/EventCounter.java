package dev.serialize.internal.net;

/** An eventfd(2), through which a selector is woken. */
public final class EventCounter extends Endpoint {
  private boolean isSet;

  public EventCounter(Network network) {
    super(network);
  }

  public void set(boolean set) {
    isSet = set;
    changed();
  }

  @Override
  int events() {
    return isSet ? IN | OUT : OUT;
  }

  @Override
  public String name() {
    return "a wake-up";
  }
}
