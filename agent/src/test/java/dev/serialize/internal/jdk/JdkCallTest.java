package dev.serialize.internal.jdk;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Order;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.nio.channels.SelectionKey;
import java.util.AbstractMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.objectweb.asm.Type;

/** What the agent knows of single calls. */
class JdkCallTest {
  private static Effect on(Class<?> named, String method, String descriptor, Class<?> receiver) {
    return JdkCall.of(Type.getInternalName(named), method, descriptor).on(receiver);
  }

  @ParameterizedTest
  @CsvSource({
    "java/lang/String,length,VALUE",
    "java/lang/StringBuilder,append,COLLECTION",
    "java/lang/StringIndexOutOfBoundsException,getMessage,LOCAL_CLOSED",
    "java/lang/ClassLoader,loadClass,MACHINERY",
    "java/lang/Thread,currentThread,VALUE",
    "java/lang/Thread,setName,LOCAL_CLOSED",
    "java/lang/reflect/Method,getName,VALUE",
    "java/lang/reflect/Method,invoke,MACHINERY",
    "java/util/OptionalInt,getAsInt,VALUE",
    "java/util/HashMap$KeyIterator,next,COLLECTION",
    "java/util/concurrent/ForkJoinPool$WorkQueue,push,RUNS_TASKS",
    "java/util/concurrent/Executors,newCachedThreadPool,THREAD_SAFE",
    "java/newer/Thing,use,SERVICE"
  })
  void theLongestRowCounts(String type, String method, Nature nature) {
    assertEquals(nature, JdkTypes.of(type, method));
  }

  @Test
  void theReceiversClassSaysHowFarACallReaches() {
    assertEquals(JdkCall.UNKNOWN, on(OutputStream.class, "write", "(I)V", FileOutputStream.class));
    assertEquals(
        Effect.plain(true),
        on(
            Map.Entry.class,
            "setValue",
            "(Ljava/lang/Object;)Ljava/lang/Object;",
            AbstractMap.SimpleEntry.class));
    assertEquals(Effect.NONE, on(List.class, "size", "()I", List.of(1, 2, 3).getClass()));
    assertEquals(Effect.NONE, on(Runnable.class, "run", "()V", JdkCallTest.class));
  }

  @Test
  void aVolatileFieldInsideTheJdkIsAnOrder() {
    assertEquals(
        Effect.synchronizing(Effect.Range.JVM, false),
        on(SelectionKey.class, "attachment", "()Ljava/lang/Object;", SelectionKey.class));
    assertEquals(
        Effect.synchronizing(Effect.Range.OPERANDS, false),
        on(Thread.class, "getName", "()Ljava/lang/String;", Thread.class));
    assertEquals(
        Order.BOTH,
        on(Logger.class, "addHandler", "(Ljava/util/logging/Handler;)V", Logger.class).order());
  }

  @Test
  void aSortWritesItsArrayAndASearchReadsIt() {
    assertTrue(JdkCall.of("java/util/Arrays", "sort", "([I)V").onArguments.writes());
    assertFalse(JdkCall.of("java/util/Arrays", "binarySearch", "([II)I").onArguments.writes());
  }

  @Test
  void aHandleCanReachAnything() {
    assertEquals(
        JdkCall.ANYTHING, JdkCall.of("java/lang/invoke/MethodHandle", "invokeExact", "()V").effect);
  }
}
