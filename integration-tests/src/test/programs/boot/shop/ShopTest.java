package shop;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.*;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.*;

/** A small Spring Boot context, with two calls of an asynchronous bean. */
@SpringBootTest(classes = ShopTest.Shop.class)
class ShopTest {
  @SpringBootApplication @EnableAsync
  static class Shop {
    @Bean Orders orders() { return new Orders(); }
  }

  static class Orders {
    private int last;
    @Async public synchronized CompletableFuture<Integer> place() { return CompletableFuture.completedFuture(++last); }
  }

  @Autowired Orders orders;

  @Test void numbersDiffer() {
    CompletableFuture<Integer> first = orders.place(), second = orders.place();
    Assertions.assertEquals(3, first.join() + second.join());
  }
}
