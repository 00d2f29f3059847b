package dev.serialize.internal.rewrite;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.model.AccessMode;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Trait;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import samples.Samples;

class ClassCacheTest {
  /** The fields of a site that are derived, or set only by runs or by the rewriting of the JDK. */
  private static final Set<String> NOT_KEPT =
      Set.of(
          "inProgram inCoroutines inside isLink offset scale receiver known operand resolved variants hits run reachedIn opened opensIn entry code visits visitedIn"
              .split(" "));

  @TempDir Path folder;

  private ClassCache cache() {
    return new ClassCache(folder.toFile(), folder.resolve("no.jar"));
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile).toList();
    }
  }

  @Test
  void eachFieldOfASiteIsKept() throws ReflectiveOperationException {
    Map<Class<?>, Object> values =
        Map.of(
            boolean.class,
            true,
            int.class,
            70_000,
            long.class,
            -5L,
            String.class,
            "\u00e9\ud800",
            Op.class,
            Op.EXIT,
            Trait.class,
            Trait.TAKES_WORK,
            AccessMode.class,
            AccessMode.VOLATILE,
            Effect.class,
            Effect.plain(true),
            JdkCall.class,
            JdkCall.of("java/util/List", "size", "()I"));
    List<Field> fields =
        Stream.of(Site.class, CodeSite.class)
            .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
            .filter(
                field ->
                    !Modifier.isStatic(field.getModifiers()) && !NOT_KEPT.contains(field.getName()))
            .toList();
    Shape shape =
        Shapes.of(new ClassLoader() {}, Scope.DEFAULT).defining(Rewritten.classFile(Samples.class));
    for (Field changed : fields) {
      CodeSite site = new CodeSite(Site.NONE, Op.READ, "", "");
      changed.setAccessible(true);
      changed.set(site, requireNonNull(values.get(changed.getType()), changed::toString));
      Template template = new Template(1);
      template.add(site);
      CacheReader reader =
          new CacheReader(ByteBuffer.wrap(CacheWriter.write(template, shape, Map.of())));
      assertTrue(reader.fits(Shapes.of(new ClassLoader() {}, Scope.DEFAULT)));
      CodeSite copy = reader.template().sites.get(0);
      for (Field field : fields) {
        field.setAccessible(true);
        assertEquals(field.get(site), field.get(copy), field + " after " + changed);
      }
    }
  }

  @Test
  void aDamagedFileIsMissing() throws IOException {
    byte[] content = {1, 2, 3, 4, 5};
    cache().write(7, content);
    assertEquals(ByteBuffer.wrap(content), cache().read(7));
    Path file = files().get(0);
    byte[] whole = Files.readAllBytes(file);
    for (int i = 0; i < whole.length; i++) {
      Files.write(file, Arrays.copyOf(whole, i));
      assertNull(cache().read(7));
      byte[] flipped = whole.clone();
      flipped[i] ^= 1;
      Files.write(file, flipped);
      assertNull(cache().read(7));
    }
  }

  @Test
  void aFolderThatCannotBeMadeKeepsNothing() throws IOException {
    Files.write(folder.resolve("classes"), new byte[] {9});
    cache().write(7, new byte[5]);
    assertNull(cache().read(7));
    assertArrayEquals(new byte[] {9}, Files.readAllBytes(folder.resolve("classes")));
  }

  @Test
  void aFullFolderLosesItsOldestFiles() throws IOException {
    cache().write(0, new byte[100_000]);
    Files.setLastModifiedTime(files().get(0), FileTime.fromMillis(1000));
    for (long key = 256; key < 40 * 256; key += 256) {
      cache().write(key, new byte[100_000]);
      assertNotNull(cache().read(key));
      assertTrue(files().size() <= 10);
    }
    assertNull(cache().read(0));
  }
}
