package dev.serialize.internal.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;

import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.MonitorHooks;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.model.Rules;
import java.io.ObjectStreamClass;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import samples.Samples;

/**
 * Each pass alone: its result verifies, has the hooks that it should, and still computes the same.
 */
class PassesTest {
  @Test
  void monitorPassLeavesOnlyTheModelsMonitors() throws ReflectiveOperationException {
    Rewritten sample = Rewritten.by(Samples.Monitors.class, MonitorPass::apply);

    assertEquals("enter exit exit", sample.hooks("block"));
    assertEquals("enterMethod exitMethod exitMethod", sample.hooks("method"));
    assertEquals("enterMethod exitMethod exitMethod", sample.hooks("ofClass"));
    assertEquals(0, sample.method("method").access & ACC_SYNCHRONIZED);
    assertEquals(5L, sample.call("method", -5L));
    assertEquals(0, sample.call("nested", 1, "second"));
  }

  @Test
  void aSynchronizedMethodThatThrowsLeavesItsMonitor() throws ReflectiveOperationException {
    Class<?> type = Rewritten.by(Samples.Monitors.class, MonitorPass::apply).type;
    Object monitor = type.getConstructor().newInstance();

    assertThrows(InvocationTargetException.class, () -> type.getMethod("throwing").invoke(monitor));
    assertFalse(MonitorHooks.holdsLock(monitor));
  }

  @Test
  void everyHandlerOpensWithAHookThatItCannotCatch() {
    Rewritten sample = Rewritten.by(Samples.Monitors.class, MonitorPass::hookHandlers);

    assertEquals("caught caught caught", sample.hooks("nested"));
    InsnList code = sample.method("nested").instructions;
    for (TryCatchBlockNode block : sample.method("nested").tryCatchBlocks) {
      int hook = code.indexOf(Body.real(block.handler));
      assertFalse(code.indexOf(block.start) <= hook && hook < code.indexOf(block.end));
    }
  }

  @Test
  void theCheckOfMonitorsFindsAMissingExit() {
    assertThrows(
        AssertionError.class,
        () ->
            Rewritten.by(
                Samples.Monitors.class,
                body -> {
                  MonitorPass.apply(body);
                  body.method.tryCatchBlocks.clear();
                }));
  }

  @Test
  void jdkMonitorPassKeepsTheRealMonitorsBalanced() throws ReflectiveOperationException {
    Rewritten sample =
        Rewritten.by(
            Samples.Monitors.class,
            body -> {
              JdkMonitorPass.blocks(body, true, body.method.name.equals("waits"));
              JdkMonitorPass.method(body, true, true);
            });

    assertEquals("enterJdk exitJdk exitJdk", sample.hooks("block"));
    assertEquals("enterJdk standIn exitJdk exitJdk", sample.hooks("waits"));
    assertEquals(ACC_SYNCHRONIZED, sample.method("method").access & ACC_SYNCHRONIZED);
    assertEquals(5L, sample.call("method", -5L));
  }

  @Test
  void accessPassHooksAllButFinalFields() throws ReflectiveOperationException {
    Rewritten sample = Rewritten.by(Samples.Accesses.class, body -> AccessPass.apply(body, true));

    assertEquals("plainField field plainStaticField field", sample.hooks("fields"));
    assertEquals("plainElement plainElement plainElement", sample.hooks("elements"));
    assertEquals("indirect", sample.hooks("indirect"));
    assertEquals(3.5, sample.call("elements", new double[] {2.5, 0}));
    assertEquals(true, sample.call("indirect"));
  }

  @Test
  void withoutPlainAccessesOnlyVolatileOnesAreHooked() {
    Rewritten sample = Rewritten.by(Samples.Accesses.class, body -> AccessPass.apply(body, false));

    assertEquals("field field", sample.hooks("fields"));
    assertEquals("", sample.hooks("elements"));
  }

  @Test
  void callPassBracketsCallsOnObjectsThatMayBeShared() throws ReflectiveOperationException {
    Rewritten sample =
        Rewritten.by(Samples.Calls.class, body -> CallPass.apply(body, true, new OpaquePass(body)));

    assertEquals("begin show show end", sample.hooks("shared"));
    assertEquals("argument begin show show end", sample.hooks("handsOver"));
    assertEquals("", sample.hooks("builds"));
    assertEquals("arm sleep arm nanoTime", sample.hooks("timed"));
    assertEquals("beforeHashCode use", sample.hooks("hashes"));
    assertEquals(5, sample.call("shared", new AtomicInteger(3)));
    assertEquals(true, sample.call("attempt", new ReentrantLock()));
  }

  @Test
  void reflectionPassHooksInvocationsAndInitialization() throws ReflectiveOperationException {
    Rewritten sample =
        Rewritten.by(
            Samples.Calls.class,
            body -> {
              for (int i = 0; i < body.code.length; i++) {
                if (body.code[i] instanceof MethodInsnNode call) {
                  ReflectionPass.rewrite(body, i, call);
                }
              }
            });

    assertEquals("found touch reflect reflectArguments", sample.hooks("reflects"));
    assertEquals(4, sample.call("reflects"));
  }

  @Test
  void referencePassGivesAMethodReferenceAMethodOfItsOwn() throws ReflectiveOperationException {
    Rewritten sample =
        Rewritten.whole(
            Samples.Calls.class,
            node -> ReferencePass.apply(node, Rewritten.shapes(), Scope.DEFAULT));

    assertEquals(
        "(Ljava/util/concurrent/atomic/AtomicInteger;)I", sample.method(Traces.REFERENCE + 0).desc);
    assertEquals(4, ((IntSupplier) sample.call("refers", new AtomicInteger(3))).getAsInt());
  }

  @Test
  void allocationPassReportsEachObjectOnceItIsConstructed() throws ReflectiveOperationException {
    Rewritten sample = Rewritten.by(Samples.Calls.class, AllocationPass::apply);

    assertEquals("allocated allocated allocated", sample.hooks("allocates"));
    assertEquals(StringBuilder.class, sample.call("allocates", false).getClass());
  }

  @Test
  void loopPassTellsTheKindsOfLoopApart() throws ReflectiveOperationException {
    Rewritten sample = Rewritten.by(Samples.Loops.class, LoopPass::apply);

    assertEquals("root turnWait", sample.hooks("spins"));
    assertEquals("", sample.hooks("counted"));
    assertEquals("turn", sample.hooks("keepsState"));
    assertEquals(1, sample.call("keepsState", 27));
  }

  @Test
  void staticsPassGuardsUsesAndEntries() {
    assertEquals(
        "ensure", Rewritten.by(Samples.UsesStatics.class, StaticsPass::guardUses).hooks("reads"));
    assertEquals(
        "ensure", Rewritten.by(Samples.Statics.class, StaticsPass::guardEntry).hooks("take"));
    assertEquals("", Rewritten.by(Samples.Statics.class, StaticsPass::guardUses).hooks("take"));
  }

  @Test
  void staticsPassMakesAnInitializerThatCanRunAgain() throws ReflectiveOperationException {
    InitHooks.handler =
        (InitHooks.Handler)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {InitHooks.Handler.class},
                (proxy, method, arguments) -> null);
    Rewritten sample =
        Rewritten.whole(
            Samples.Statics.class,
            node -> {
              Shape shape = new Shape(node, 0);
              assertTrue(StaticsPass.moveInitializer(node, shape));
              StaticsPass.finish(node, shape, 0);
            });
    Method initializer = sample.type.getDeclaredMethod(Traces.INITIALIZER);
    initializer.setAccessible(true);

    assertEquals("linked", sample.hooks("<clinit>"));
    for (int run = 0; run < 2; run++) {
      initializer.invoke(null);
      assertEquals(7, sample.call("take"));
      assertEquals(8, sample.call("take"));
    }
  }

  @Test
  void toolsGetTheModelsClockAndAQuietInitializer() {
    assertEquals(
        "sleep nanoTime",
        Rewritten.of(ToolClockPass.rewrite(Rewritten.classFile(Samples.Calls.class)))
            .hooks("timed"));
    assertNull(ToolClockPass.rewrite(Rewritten.classFile(Samples.Loops.class)));
    assertEquals(
        "beginQuiet endQuiet endQuiet",
        Rewritten.of(
                ToolRewriter.rewrite(
                    Rewritten.classFile(Samples.Statics.class),
                    getClass().getClassLoader(),
                    Scope.DEFAULT))
            .hooks("<clinit>"));
  }

  @Test
  void allPassesTogetherVerifyAndKeepTheSerialVersion() throws ReflectiveOperationException {
    Scope everything = new Scope(true, true, List.of(), List.of(), List.of(), Rules.Memory.WEAK);
    for (Class<?> sample : Samples.class.getClasses()) {
      Class<?> type =
          Rewritten.of(
                  ProgramRewriter.rewrite(
                      Rewritten.classFile(sample),
                      new ClassLoader(sample.getClassLoader()) {},
                      everything,
                      new Limits(),
                      true,
                      null))
              .type;
      if (sample == Samples.Monitors.class) {
        assertEquals(
            ObjectStreamClass.lookup(sample).getSerialVersionUID(),
            ObjectStreamClass.lookup(type).getSerialVersionUID());
      }
    }
  }
}
