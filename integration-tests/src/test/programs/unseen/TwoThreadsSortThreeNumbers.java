// expect: exception
// explore: not complete
import java.io.*;
import java.lang.ref.*;
import java.nio.channels.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.atomic.*;

/** From JDK 22 on, a short array is sorted behind an intrinsic. */
public class TwoThreadsSortThreeNumbers {
  public static void main(String[] args) throws Exception {
    int[] numbers = {3, 2, 1};
    Thread other = new Thread(() -> Arrays.sort(numbers));
    other.start();
    Arrays.sort(numbers);
    other.join();
    assert Arrays.equals(numbers, new int[] {1, 2, 3});
  }
}
