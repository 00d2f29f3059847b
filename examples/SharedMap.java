import java.util.*;

/** Two threads put into one HashMap, with no lock. */
public class SharedMap {
  static final Map<String, Integer> ages = new HashMap<>();

  public static void main(String[] args) throws InterruptedException {
    Thread other = new Thread(() -> ages.put("Ada", 36), "other");
    other.start();
    ages.put("Alan", 41);
    other.join();
    assert ages.get("Ada") != null && ages.get("Alan") != null : ages;
  }
}
