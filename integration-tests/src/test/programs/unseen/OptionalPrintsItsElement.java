// expect: exception
// explore: not complete
import java.io.*;
import java.lang.ref.*;
import java.nio.channels.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.atomic.*;

/** An Optional never changes, but what it prints does. */
public class OptionalPrintsItsElement {
  public static void main(String[] args) throws Exception {
    AtomicInteger level = new AtomicInteger();
    Optional<AtomicInteger> holder = Optional.of(level);
    new Thread(() -> { level.set(1); level.set(2); }).start();
    assert !holder.toString().contains("1");
  }
}
