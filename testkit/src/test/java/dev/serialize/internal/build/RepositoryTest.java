package dev.serialize.internal.build;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.serialize.internal.text.TextFiles;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RepositoryTest {
  @TempDir Path root;

  @Test
  void findsTheSourceBesideTheClassThatWasLoaded() throws IOException {
    for (String file :
        List.of(
            ".git/HEAD",
            "a/src/p/C.java",
            "b c/src/main/java/p/C.java",
            "b c/target/p/C.class",
            "d/src/Shop.kt")) {
      TextFiles.write(root.resolve(file), "");
    }
    Repository repository = new Repository(root.resolve("d"));
    URL[] classes = {root.resolve("b c/target").toUri().toURL()};

    try (URLClassLoader loader = new URLClassLoader(classes, null)) {
      assertEquals("b c/src/main/java/p/C.java", repository.find("p/C.java", loader));
      assertEquals("d/src/Shop.kt", repository.find("shop/Shop.kt", loader));
      assertNull(repository.find("q/C.java", loader));
    }
  }
}
