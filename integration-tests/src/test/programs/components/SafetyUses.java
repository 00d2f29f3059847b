import dev.serialize.api.*;
import java.util.*;
import java.util.concurrent.*;

/** Uses ThreadSafety in each way, and prints what comes of it. */
public class SafetyUses {
  /** Right with one consumer. */
  static class OneConsumer {
    private final Queue<Integer> items = new ConcurrentLinkedQueue<>();
    void offer(int item) { items.add(item); }
    Integer poll() { Integer first = items.peek(); if (first != null) items.poll(); return first; }
  }

  static ThreadSafety<OneConsumer> queue() {
    return ThreadSafety.of(OneConsumer::new).action("offer", List.of(1, 2), OneConsumer::offer).operation("poll", OneConsumer::poll).options("runs=3000");
  }

  static ThreadSafety<Queue<Integer>> against(ThreadSafety.Factory<Queue<Integer>> factory) {
    return ThreadSafety.of(factory).operation("offer", List.of(1, 2), Queue::offer).operation("poll", Queue::poll).model(ArrayDeque::new).options("runs=3000");
  }

  static void refused(ThreadSafety<?> check) {
    try {
      check.check();
    } catch (IllegalArgumentException e) {
      System.out.println("refused: " + e.getMessage().replaceFirst(",.*", ""));
    }
  }

  public static void main(String[] args) {
    Result two = queue().check();
    System.out.println("two consumers: " + two.failure().orElseThrow().kind());
    Result again = queue().options("replay=" + two.failure().orElseThrow().schedule().orElseThrow()).check();
    System.out.println("replayed: " + again.failure().orElseThrow().message().equals(two.failure().orElseThrow().message()));
    System.out.println("one consumer: " + queue().oneThread("poll").check().verdict());
    System.out.println("a queue: " + against(ConcurrentLinkedQueue::new).check().verdict());
    System.out.println("a stack: " + against(() -> Collections.asLifoQueue(new LinkedBlockingDeque<>())).check().verdict());
    ThreadSafety<ArrayDeque<Integer>> model = ThreadSafety.<ArrayDeque<Integer>>of(ArrayDeque::new).action("offer", List.of(1, 2), ArrayDeque::add).operation("poll", ArrayDeque::poll);
    System.out.println("another type: " + queue().oneThread("poll").modelledBy(model).check().verdict());
    System.out.println("one scenario: " + queue().thread("offer(1)").thread("poll").check().verdict());
    refused(queue().thread("peek"));
    refused(queue().oneThread("peek"));
    refused(queue().before("poll"));
  }
}
