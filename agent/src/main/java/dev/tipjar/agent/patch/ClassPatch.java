package dev.tipjar.agent.patch;

import dev.tipjar.agent.patch.Hook.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Applies hooks to one class. A first pass finds the methods that may hold one, so that the second
 * can copy all others byte for byte.
 */
final class ClassPatch {
  final String owner;
  private final List<Hook> hooks;
  private final Set<String> calledNames = new HashSet<>();
  private final Set<String> natives = new HashSet<>();

  /** The size of the frame of each method to rewrite, by name and descriptor. */
  private final Map<String, Integer> localsOf = new HashMap<>();

  /** The hooks that have found a place. */
  final List<Hook> matched = new ArrayList<>();

  ClassPatch(String owner, List<Hook> hooks) {
    this.owner = owner;
    this.hooks = hooks;
    for (Hook hook : hooks) {
      if (hook.place() == Place.NATIVE_CALL || hook.place() == Place.CALL) {
        for (String name : hook.names().split(" ", -1)) {
          calledNames.add(name.substring(name.indexOf('.') + 1));
        }
      }
    }
  }

  byte[] apply(byte[] original) {
    ClassReader reader = new ClassReader(original);
    reader.accept(new Survey(), ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_FRAMES);
    reader.accept(new Rewrite(writer), 0);
    return writer.toByteArray();
  }

  @Nullable Hook hookAtCall(String callee, String name, String descriptor) {
    Hook hook =
        callee.equals(owner) && natives.contains(name + descriptor)
            ? find(Place.NATIVE_CALL, name)
            : null;
    return hook != null ? hook : find(Place.CALL, callee + "." + name);
  }

  @Nullable Hook find(Place place, String name) {
    for (Hook hook : hooks) {
      if (hook.place() == place && hook.hasName(name)) {
        return hook;
      }
    }
    return null;
  }

  private final class Survey extends ClassVisitor {
    Survey() {
      super(Opcodes.ASM9);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      if ((access & Opcodes.ACC_NATIVE) != 0) {
        natives.add(name + descriptor);
      }
      return new MethodVisitor(Opcodes.ASM9) {
        private boolean hooked = find(Place.ENTRY, name) != null;

        @Override
        public void visitMethodInsn(
            int opcode, String callee, String called, String type, boolean isInterface) {
          hooked |= calledNames.contains(called);
        }

        @Override
        public void visitMaxs(int maxStack, int maxLocals) {
          if (hooked) {
            localsOf.put(name + descriptor, maxLocals);
          }
        }
      };
    }
  }

  private final class Rewrite extends ClassVisitor {
    Rewrite(ClassVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      Hook body = (access & Opcodes.ACC_NATIVE) == 0 ? null : find(Place.NATIVE_BODY, name);
      int newAccess = body == null ? access : access & ~Opcodes.ACC_NATIVE;
      MethodVisitor next = super.visitMethod(newAccess, name, descriptor, signature, exceptions);
      Integer locals = localsOf.get(name + descriptor);
      if (body != null) {
        new MethodPatch(next, ClassPatch.this, access, name, descriptor, 1).writeBody(body);
      }
      // Any visitor but the writer's own keeps ASM from copying the original over the new code.
      return body == null && locals == null
          ? next
          : new MethodPatch(
              next, ClassPatch.this, access, name, descriptor, locals == null ? 1 : locals);
    }
  }
}
