import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import reactor.core.publisher.Flux;

/** Reactor: windowTimeout completes while its timer still hands out a window, and elements are lost. */
public class LastWindow {
  public static void main(String[] args) {
    long pause = args.length == 0 ? 0 : Long.parseLong(args[0]);
    List<Integer> seen = Flux.just(1, 2, 3)
        .delayElements(Duration.ofMillis(40))
        .windowTimeout(10, Duration.ofMillis(100))
        .doOnNext(window -> LockSupport.parkNanos(pause * 1_000_000))
        .flatMapSequential(window -> window)
        .collectList()
        .block(Duration.ofSeconds(30));
    if (!seen.equals(List.of(1, 2, 3))) throw new AssertionError("only " + seen);
  }
}
