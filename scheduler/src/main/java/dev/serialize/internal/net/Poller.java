package dev.serialize.internal.net;

import dev.serialize.internal.model.Task;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An epoll(7) instance, which is level-triggered. */
public final class Poller extends Endpoint {
  /** An entry with this flag reports once, until it is changed. */
  private static final int ONE_SHOT = 1 << 30;

  private static final int NAMED = 3;

  /** Takes what {@link #collect} finds. */
  public interface Events {
    void add(int index, int descriptor, int events);
  }

  static final class Entry {
    final Poller poller;
    private final Endpoint endpoint;
    private final int descriptor;
    private int wanted;

    private Entry(Poller poller, Endpoint endpoint, int descriptor) {
      this.poller = poller;
      this.endpoint = endpoint;
      this.descriptor = descriptor;
    }

    void recheck() {
      if (endpoint.reachesKernel()) {
        poller.outward.add(this);
      }
      if (ready() != 0) {
        poller.recent.add(this);
      }
    }

    private int ready() {
      return wanted == 0 ? 0 : endpoint.ready(wanted & (IN | OUT));
    }

    void remove() {
      poller.watched.remove(this);
      poller.recent.remove(this);
      poller.outward.remove(this);
      endpoint.entries.remove(this);
    }

    /** An identity hash would be one that the seed does not decide. */
    @Override
    public int hashCode() {
      return descriptor;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return this == other;
    }
  }

  private final Set<Entry> watched = new LinkedHashSet<>();

  /** Those that may be ready in the model, in the order in which they became so. */
  private final Set<Entry> recent = new LinkedHashSet<>();

  /** Those with a real descriptor, which tells nobody when it changes. */
  private final Set<Entry> outward = new LinkedHashSet<>();

  public Poller(Network network) {
    super(network);
  }

  public boolean watches(Endpoint endpoint) {
    return entryOf(endpoint) != null;
  }

  private @Nullable Entry entryOf(Endpoint endpoint) {
    return endpoint.entries.stream().filter(entry -> entry.poller == this).findFirst().orElse(null);
  }

  /** Takes the number by which the caller knows the endpoint, and no events to stop watching. */
  public void watch(Endpoint endpoint, int descriptor, int events) {
    Entry entry = entryOf(endpoint);
    if (entry == null) {
      entry = new Entry(this, endpoint, descriptor);
      watched.add(entry);
      endpoint.entries.add(entry);
    }
    entry.wanted = events;
    entry.recheck();
    if (events == 0) {
      entry.remove();
    }
    changed();
  }

  /** Reports at most so many ready entries, and returns their number. */
  public int collect(int most, Events events) {
    outward.stream().filter(entry -> entry.ready() != 0).forEach(recent::add);
    int count = 0;
    for (Entry entry : List.copyOf(recent)) {
      int ready = count < most ? entry.ready() : 0;
      if (count < most) {
        recent.remove(entry);
      }
      if (ready != 0) {
        events.add(count++, entry.descriptor, ready);
        entry.wanted = (entry.wanted & ONE_SHOT) != 0 ? 0 : entry.wanted;
        recent.add(entry);
      }
    }
    return count;
  }

  @Override
  int events() {
    for (Set<Entry> entries : List.of(recent, outward)) {
      for (Entry entry : entries) {
        if (entry.ready() != 0) {
          return IN;
        }
      }
    }
    return 0;
  }

  @Override
  boolean reachesKernel() {
    return !outward.isEmpty();
  }

  @Override
  void release() {
    List.copyOf(watched).forEach(Entry::remove);
  }

  private Stream<Endpoint> sockets() {
    return watched.stream()
        .filter(entry -> entry.wanted != 0)
        .map(entry -> entry.endpoint)
        .filter(endpoint -> !(endpoint instanceof EventCounter));
  }

  @Override
  public List<Task> peers() {
    return sockets().flatMap(endpoint -> endpoint.peers().stream()).distinct().toList();
  }

  @Override
  public String name() {
    return "a selector";
  }

  @Override
  public String tellPresent() {
    List<String> names = sockets().map(Endpoint::name).distinct().toList();
    return names.isEmpty()
        ? ""
        : " that watches "
            + String.join(", ", names.subList(0, Math.min(NAMED, names.size())))
            + (names.size() > NAMED ? " and " + (names.size() - NAMED) + " more" : "");
  }
}
