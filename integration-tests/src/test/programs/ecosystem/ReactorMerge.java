// expect: pass
// needs: io.projectreactor:reactor-core:3.7.6 org.reactivestreams:reactive-streams:1.0.4
// varies: yes
// runs: 100
import java.time.Duration;
import reactor.core.publisher.*;
import reactor.core.scheduler.*;

/** Items from two schedulers and a timer are merged, and none is lost. */
public class ReactorMerge {
  public static void main(String[] args) throws Exception {
    var items = Flux.merge(Flux.range(0, 2).subscribeOn(Schedulers.parallel()), Flux.range(2, 2).publishOn(Schedulers.boundedElastic()), Mono.just(4).delayElement(Duration.ofMinutes(1)))
        .collectList().block(Duration.ofHours(1));
    assert items.size() == 5 && items.get(4) == 4;
    System.out.println(items);
  }
}
