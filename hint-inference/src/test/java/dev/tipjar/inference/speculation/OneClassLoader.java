package dev.tipjar.inference.speculation;

/** Defines a class that nothing else refers to. */
public final class OneClassLoader extends ClassLoader {
  public OneClassLoader() {
    super(OneClassLoader.class.getClassLoader());
  }

  public Class<?> define(FakeHost host, byte[] classFile) {
    Class<?> type = defineClass(null, classFile, 0, classFile.length);
    host.define(type, classFile);
    return type;
  }
}
