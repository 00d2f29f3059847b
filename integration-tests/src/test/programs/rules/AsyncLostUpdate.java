// expect: exception
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** A lost update between two tasks of the common pool. */
public class AsyncLostUpdate {
  public static void main(String[] args) {
    AtomicInteger count = new AtomicInteger();
    Runnable add = () -> count.set(count.get() + 1);
    CompletableFuture<Void> first = CompletableFuture.runAsync(add), second = CompletableFuture.runAsync(add);
    first.join();
    second.join();
    assert count.get() == 2;
  }
}
