package dev.serialize.internal.build;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The checkout that a folder is in. With no git, that is the outermost folder of its build. */
public final class Repository {
  private static final Pattern SOURCE = Pattern.compile(".*\\.(java|kt|groovy|scala)");
  private static final Pattern NO_SOURCES = Pattern.compile("\\..+|node_modules");
  private static final List<String> BUILD_FILES =
      List.of("pom.xml", "settings.gradle", "settings.gradle.kts");
  private static final int MAX_DEPTH = 40;

  public final Path root;
  private final Path folder;
  private @Nullable List<Path> sources;

  public Repository(Path start) {
    folder = start.toAbsolutePath().normalize();
    Path top = folder;
    for (Path next = folder; next != null; next = next.getParent()) {
      if (Files.exists(next.resolve(".git"))) {
        top = next;
        break;
      }
      top = BUILD_FILES.stream().map(next::resolve).anyMatch(Files::exists) ? next : top;
    }
    root = top;
  }

  public static boolean isSource(String path) {
    return SOURCE.matcher(path).matches();
  }

  /** The file of that name in the folder or above it, up to the root; or null. */
  @Nullable Path nearest(String name) {
    for (Path next = folder; next != null && next.startsWith(root); next = next.getParent()) {
      if (Files.exists(next.resolve(name))) {
        return next.resolve(name);
      }
    }
    return null;
  }

  /** The files that differ from where this branch has left that commit, committed or not. */
  List<String> changedSince(String commit) {
    String base = git(commit, "merge-base", "--end-of-options", commit, "HEAD").strip();
    String names =
        git(commit, "diff", "--name-only", "--no-renames", "-z", base, "--")
            + git(commit, "ls-files", "--others", "--exclude-standard", "-z");
    return Stream.of(names.split("\0", 0)).filter(name -> !name.isEmpty()).toList();
  }

  private String git(String commit, String... arguments) {
    String why;
    try {
      List<String> command = Stream.concat(Stream.of("git"), Stream.of(arguments)).toList();
      Process git = new ProcessBuilder(command).directory(root.toFile()).start();
      CompletableFuture<String> errors =
          CompletableFuture.supplyAsync(
              () -> git.errorReader(UTF_8).lines().collect(Collectors.joining(" ")));
      String output = new String(git.getInputStream().readAllBytes(), UTF_8);
      if (git.onExit().join().exitValue() == 0) {
        return output;
      }
      why = errors.join().isBlank() ? "it has no commit in common with HEAD" : errors.join();
    } catch (IOException e) {
      why = String.valueOf(e.getMessage());
    }
    throw new UsageException(
        Text.plain(
            "cannot tell what has changed since '"
                + commit
                + "': "
                + why
                + ". A CI job may first have to fetch the whole history"));
  }

  /**
   * Takes {@code pkg/File.java}, and returns its path from the root; null if it is not in the
   * checkout. Of two, the right one is nearer to the class file that the loader has.
   */
  public synchronized @Nullable String find(String file, ClassLoader loader) {
    URL compiled = loader.getResource(file.replaceFirst("\\.\\w+$", ".class"));
    String near =
        (compiled == null ? folder.toUri().toString() : compiled.toString())
            .replaceFirst("^(jar:)?file:/*", "");
    if (sources == null) {
      sources = listSources();
    }
    String ending = "/" + (file.endsWith(".java") ? file : file.replaceFirst(".*/", ""));
    return sources.stream()
        .filter(path -> slashed(path).endsWith(ending))
        .min(
            Comparator.comparing((Path path) -> !slashed(path).endsWith("/" + file))
                .thenComparing(path -> -sharedFolders(path, near))
                .thenComparing(Path::getNameCount))
        .map(path -> slashed(root.relativize(path)))
        .orElse(null);
  }

  private static int sharedFolders(Path source, String address) {
    String own = source.toUri().toString().replaceFirst("^file:/*", "");
    return Arrays.mismatch(own.split("/", 0), address.split("/", 0));
  }

  private static String slashed(Path path) {
    return path.toString().replace(File.separatorChar, '/');
  }

  private List<Path> listSources() {
    List<Path> found = new ArrayList<>();
    collect(root.toFile(), MAX_DEPTH, found);
    return found;
  }

  private static void collect(File parent, int depth, List<Path> found) {
    for (File file : requireNonNullElse(parent.listFiles(), new File[0])) {
      if (isSource(file.getName())) {
        found.add(file.toPath());
      } else if (depth > 0
          && !NO_SOURCES.matcher(file.getName()).matches()
          && !Files.isSymbolicLink(file.toPath())) {
        collect(file, depth - 1, found);
      }
    }
  }
}
