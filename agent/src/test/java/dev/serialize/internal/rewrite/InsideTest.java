package dev.serialize.internal.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.jdk.JdkFields;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import samples.Samples;

/** What is opened inside the JDK, and how. */
class InsideTest {
  @ParameterizedTest
  @CsvSource({
    "java/util/HashMap,table,STATE",
    "java/util/HashMap,entrySet,CACHE",
    "java/util/HashMap,loadFactor,STABLE",
    "java/util/TreeSet,m,STABLE",
    "java/util/AbstractList,modCount,STATE",
    "java/util/TreeMap,root,STATE",
    "java/util/Locale,hashCodeValue,CACHE",
    "java/util/concurrent/ConcurrentSkipListMap,head,STATE"
  })
  void aFieldIsWhatItsClassDoesWithIt(String type, String field, JdkFields.Use use) {
    assertEquals(use, JdkFields.of(type).uses.get(field));
  }

  @ParameterizedTest
  @CsvSource({
    "java/util/Vector,true",
    "java/io/PrintStream,true",
    "java/util/Calendar,false",
    "java/lang/StringBuilder,false"
  })
  void aClassLocksIfItsPublicMethodsDo(String type, boolean locks) {
    assertEquals(locks, JdkFields.of(type).locks);
  }

  @Test
  void anOpenedMethodAsksOnceAndKeepsValidFrames() throws ReflectiveOperationException {
    Rewritten sample =
        Rewritten.of(
            InsideRewriter.rewrite(Rewritten.classFile(Samples.Accesses.class), 0, Scope.DEFAULT));

    assertEquals("isOpen element element element", sample.hooks("elements"));
    assertEquals("", sample.hooks("<init>"));
    assertEquals(3.5, sample.call("elements", new double[] {2.5, 0}));
  }

  @Test
  void aStaticSynchronizedMethodStaysClosed() {
    assertEquals(
        "beginClosed endClosed endClosed",
        Rewritten.of(
                InsideRewriter.rewrite(
                    Rewritten.classFile(Samples.Monitors.class), 0, Scope.DEFAULT))
            .hooks("ofClass"));
  }

  @ParameterizedTest
  @CsvSource({
    "com.acme.shop.Cart,/app/app.jar,true",
    "org.lib.Cache,/app/app.jar,false",
    "com.acme.Util,/lib/util.jar,false",
    "org.lib.Cache,/app/classes/,true"
  })
  void ownClassesAreThoseInNoJarOrBesideTheMainClass(String name, String source, boolean own) {
    OwnClasses classes = new OwnClasses();
    assertTrue(classes.isOwn("com/acme/Main", "/app/app.jar", Scope.DEFAULT));
    assertEquals(own, classes.isOwn(name.replace('.', '/'), source, Scope.DEFAULT));
  }
}
