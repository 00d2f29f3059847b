package dev.serialize.internal.jdk;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

class JdkCheckTest {
  private static final int RELEASE = Runtime.version().feature();

  /** This JDK, with each class changed. */
  private static JdkCheck changed(int release, Consumer<ClassNode> change) {
    return new JdkCheck(
        new JdkCheck.Own() {
          @Override
          public byte[] read(String module, String type) throws IOException {
            byte[] classFile = super.read(module, type);
            if (classFile == null) {
              return null;
            }
            ClassNode node = new ClassNode();
            new ClassReader(classFile).accept(node, 0);
            change.accept(node);
            ClassWriter writer = new ClassWriter(0);
            node.accept(writer);
            return writer.toByteArray();
          }
        },
        release);
  }

  private static void assertMisfit(JdkCheck check, JdkName name, String why) {
    String message = assertThrows(UsageException.class, () -> check.find(name)).getMessage();
    assertTrue(message.contains(": " + why + ". Serialize knows"), message);
  }

  @Test
  void thisJdkHasExactlyTheNamesOfItsRelease() throws IOException {
    assumeTrue(Arrays.stream(JdkName.RELEASES).anyMatch(release -> release == RELEASE));
    JdkCheck.ofThisJvm();
    for (JdkName name : JdkName.values()) {
      assertEquals(
          Arrays.stream(name.rows).anyMatch(row -> row.isIn(RELEASE)),
          name.isPresent(),
          name::name);
    }
  }

  @Test
  void aFieldThatIsGoneOrHasAnotherTypeDoesNotFit() {
    String why = "it has no closing in java.io.PrintStream";
    assertMisfit(changed(RELEASE, node -> node.fields.clear()), JdkName.STREAM_CLOSED, why);
    assertMisfit(
        changed(RELEASE, node -> node.fields.forEach(field -> field.desc = "I")),
        JdkName.STREAM_CLOSED,
        why);
    assertMisfit(
        changed(RELEASE, node -> node.fields.forEach(field -> field.access |= Opcodes.ACC_STATIC)),
        JdkName.STREAM_CLOSED,
        why);
  }

  @Test
  void aMethodThatCannotBePatchedDoesNotFit() {
    assertMisfit(
        changed(
            RELEASE, node -> node.methods.forEach(method -> method.access |= Opcodes.ACC_NATIVE)),
        JdkName.THREAD_IS_ALIVE,
        "it has no Java method isAlive in java.lang.Thread");
    assertMisfit(
        changed(RELEASE, node -> node.methods.clear()),
        JdkName.PARK,
        "it has no use of park in java.util.concurrent.locks.LockSupport");
  }

  @Test
  void aReleaseBetweenTwoNeedsOnlyWhatBothHave() throws IOException {
    Consumer<ClassNode> noFields = node -> node.fields.clear();
    assertNull(changed(19, noFields).find(JdkName.SCOPED_VALUES));
    assertMisfit(
        changed(19, noFields), JdkName.THREAD_STATUS, "it has no threadStatus in java.lang.Thread");
    assertMisfit(
        changed(99, noFields),
        JdkName.SCOPED_VALUES,
        "it has no scopedValueBindings in java.lang.Thread");
  }

  @ParameterizedTest
  @CsvSource({"17,8,true", "17,11,false", "23,8,true", "24,11,true", "25,8,false", "99,11,true"})
  void knowsWhereEachReleaseKeepsTheHash(int release, int shift, boolean known) {
    assertEquals(known, new JdkCheck(new JdkCheck.Own(), release).knowsHashAt(shift));
  }

  @Test
  void readsARow() {
    Row row = new Row("17-21 unix static java.sql/a.B{c,D}$E#begin*(I");
    assertEquals(
        "java.sql [a/Bc$E, a/BD$E] (I", row.module + " " + row.owners + " " + row.descriptor);
    assertEquals(List.of(true, true, false), List.of(row.isIn(17), row.isIn(21), row.isIn(25)));
    assertTrue(row.isStatic && row.isForUnix && row.names("beginRead") && !row.names("end"));
  }
}
