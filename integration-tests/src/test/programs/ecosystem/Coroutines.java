// expect: pass
// needs: org.jetbrains.kotlinx:kotlinx-coroutines-core-jvm:1.10.2 org.jetbrains.kotlin:kotlin-stdlib:2.1.0
// varies: yes
// runs: 100
import java.util.concurrent.*;

import kotlin.Unit;
import kotlin.coroutines.EmptyCoroutineContext;
import kotlinx.coroutines.*;

/** Kotlin's dispatcher and its timer, driven from Java. */
public class Coroutines {
  public static void main(String[] args) throws Exception {
    long start = System.nanoTime();
    BuildersKt.runBlocking(EmptyCoroutineContext.INSTANCE, (scope, rest) -> {
      for (int id : new int[] {1, 2, 3}) {
        BuildersKt.launch(scope, Dispatchers.getDefault(), CoroutineStart.DEFAULT, (inner, next) -> { System.out.print(id); return DelayKt.delay(3_600_000, next); });
      }
      return Unit.INSTANCE;
    });
    assert TimeUnit.NANOSECONDS.toHours(System.nanoTime() - start) == 1;
  }
}
