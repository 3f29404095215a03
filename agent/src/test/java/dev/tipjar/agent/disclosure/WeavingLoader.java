package dev.tipjar.agent.disclosure;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Defines woven copies of a fixture and its nested classes, which the JVM then verifies. */
final class WeavingLoader extends ClassLoader {

  private final Disclosures disclosures;
  private final Class<?> fixture;

  WeavingLoader(Class<?> fixture, Host host) {
    super(WeavingLoader.class.getClassLoader());
    this.disclosures = Disclosures.connect(Gateway.class, host);
    this.fixture = fixture;
  }

  static byte[] classFile(String name) {
    try (InputStream in =
        ClassLoader.getSystemResourceAsStream(name.replace('.', '/') + ".class")) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Class<?> define(String name, byte[] classFile) {
    byte[] woven = disclosures.transform(this, name.replace('.', '/'), null, null, classFile);
    byte[] bytes = woven == null ? classFile : woven;
    return defineClass(name, bytes, 0, bytes.length);
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!name.startsWith(fixture.getName())) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    return loaded != null ? loaded : define(name, classFile(name));
  }
}
