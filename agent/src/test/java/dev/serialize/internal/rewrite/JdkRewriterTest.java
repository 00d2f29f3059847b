package dev.serialize.internal.rewrite;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.jdk.JdkCheck;
import dev.serialize.internal.jdk.JdkName;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicVerifier;

/**
 * The classes of the JDK that runs this test. Only a JVM with the agent can verify their frames.
 */
class JdkRewriterTest {
  private static ClassNode rewrite(String name) throws IOException, AnalyzerException {
    try (InputStream in = ClassLoader.getSystemResourceAsStream(name + ".class")) {
      if (in == null) {
        return null;
      }
      assertTrue(JdkRewriter.isCandidate(name), name);
      ClassNode node = new ClassNode();
      new ClassReader(JdkRewriter.rewrite(name, in.readAllBytes(), Scope.DEFAULT)).accept(node, 0);
      for (MethodNode method : node.methods) {
        new Analyzer<>(new BasicVerifier()).analyze(name, method);
        MonitorBalance.check(method);
      }
      return node;
    }
  }

  private static String hooks(ClassNode node, Predicate<String> methods) {
    return node.methods.stream()
        .filter(method -> methods.test(method.name))
        .map(Rewritten::hooks)
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource({
    "java/util/Hashtable,put,enterJdk",
    "java/util/Vector,addAll,exitJdk",
    "java/util/HashMap,hash,beforeHashCode",
    "java/util/Timer,serialNumber,own",
    "java/util/TimerThread,mainLoop,waitFor",
    "java/util/concurrent/FutureTask,run,indirect",
    "java/util/concurrent/locks/LockSupport,park,park",
    "java/util/concurrent/locks/AbstractQueuedSynchronizer,acquire,pollNanoTime",
    "java/util/ImmutableCollections$SetN$SetNIterator,next,reverse",
    "sun/nio/ch/NioSocketImpl,park,call"
  })
  void aMethodGetsItsHook(String type, String method, String hook)
      throws IOException, AnalyzerException {
    assertTrue(List.of(hooks(rewrite(type), method::equals).split(" ")).contains(hook));
  }

  @Test
  void aLoadedClassComesWithoutFramesAndKeepsItsStack() throws IOException {
    String name = "java/util/concurrent/locks/AbstractQueuedSynchronizer$ConditionObject";
    ClassWriter bare = new ClassWriter(0);
    new ClassReader(name).accept(bare, ClassReader.SKIP_FRAMES);
    ClassNode node = new ClassNode();
    new ClassReader(JdkRewriter.rewrite(name, bare.toByteArray(), Scope.DEFAULT)).accept(node, 0);
    for (MethodNode method : node.methods) {
      assertDoesNotThrow(
          () -> new Analyzer<>(new BasicVerifier()).analyze(name, method), method.name);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"FileChannelImpl", "Net", "NioSocketImpl", "DatagramChannelImpl"})
  void aClassWithoutFramesGetsTheSameHooksAtItsSystemCalls(String simpleName)
      throws IOException, AnalyzerException {
    String name = "sun/nio/ch/" + simpleName;
    List<String> hooks = new ArrayList<>();
    for (int flags : new int[] {0, ClassReader.SKIP_FRAMES}) {
      ClassWriter source = new ClassWriter(0);
      new ClassReader(name).accept(source, flags);
      ClassNode node = new ClassNode();
      new ClassReader(SystemCallPass.rewrite(name, source.toByteArray())).accept(node, 0);
      for (MethodNode method : node.methods) {
        new Analyzer<>(new BasicVerifier()).analyze(name, method);
      }
      hooks.add(hooks(node, method -> true));
    }
    assertEquals(hooks.get(0), hooks.get(1));
  }

  @Test
  void everyPatchOfThisJdkLeavesAHook() throws IOException, AnalyzerException {
    JdkCheck.ofThisJvm();
    for (Map.Entry<String, List<JdkName>> patched : JdkName.patched().entrySet()) {
      String type = patched.getKey();
      for (JdkName name : patched.getValue()) {
        // Of the two ways to a thread's id, only the one that reads the field is patched.
        boolean calls = name == JdkName.THREAD_GET_ID && JdkName.THREAD_ID.isPresent();
        if (name.isPresent() && !calls && name.owner().equals(type)) {
          assertFalse(
              hooks(rewrite(type), method -> name.is(type, method)).isBlank(),
              name + " in " + type);
        }
      }
    }
  }
}
