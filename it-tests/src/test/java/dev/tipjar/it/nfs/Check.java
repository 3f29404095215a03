package dev.tipjar.it.nfs;

import static dev.tipjar.it.nfs.Mount.NOAC;
import static dev.tipjar.it.nfs.Mount.PLAN9;
import static dev.tipjar.it.nfs.Mount.SMB_LOOSE;
import static dev.tipjar.it.nfs.Mount.SMB_NONE;
import static dev.tipjar.it.nfs.Mount.SMB_STRICT;
import static dev.tipjar.it.nfs.Mount.V3;
import static dev.tipjar.it.nfs.Mount.V4;
import static dev.tipjar.it.nfs.Setting.AUTO;
import static dev.tipjar.it.nfs.Setting.PLAIN;
import static dev.tipjar.it.nfs.Setting.STRICT;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The table of checks: what each shows, and under which settings and on which mounts it runs. */
final class Check {
  private static final Mount[] NFS = {V3, V4, NOAC};
  private static final Mount[] EVERY = Mount.values();

  private static final List<Check> ALL =
      List.of(
          new Check("strides-leave-the-thread", RoundTrips::strides)
              .on(AUTO, V3, V4, NOAC, SMB_STRICT, SMB_LOOSE, PLAN9)
              .on(STRICT, V3),
          new Check("strides-cost-little-more", RoundTrips::harmlessStrides).on(AUTO, SMB_NONE),
          new Check("streamed-files-leave-the-thread", RoundTrips::streamedFiles).on(AUTO, V3, V4),
          new Check("small-files-cost-little-more", RoundTrips::harmlessFiles)
              .on(AUTO, NOAC, SMB_STRICT, SMB_LOOSE, SMB_NONE, PLAN9),
          new Check("whole-files-leave-the-thread", RoundTrips::wholeFiles).on(AUTO, V3, V4),
          new Check("new-hashed-parts-are-found", Producers::newHashedParts)
              .onBoth(V3, V4)
              .on(STRICT, V3),
          new Check("new-numbered-parts-are-found", Producers::newNumberedParts)
              .onBoth(V3, V4, NOAC, SMB_STRICT, SMB_LOOSE)
              .on(STRICT, V3),
          new Check("grown-hashed-parts-are-whole", Producers::growingHashedParts).onBoth(V3, V4),
          new Check("grown-numbered-parts-are-whole", Producers::growingNumberedParts)
              .onBoth(V3, V4, NOAC, SMB_STRICT, SMB_LOOSE)
              .on(STRICT, V3),
          new Check("part-after-the-last-is-found", Producers::partAfterTheLast).onBoth(NFS),
          new Check("quiet-files-are-left-alone", Producers::quietPartsRewritten)
              .on(PLAIN, V3, V4)
              .on(STRICT, V3, V4),
          new Check("no-descriptor-is-held", Holding::descriptors).onBoth(NFS),
          new Check("another-process-removes-the-directory", Holding::removal)
              .onBoth(V3, V4, NOAC, SMB_STRICT),
          new Check("targets-of-links-are-deleted", Holding::linkedStore).onBoth(NFS),
          new Check("first-open-sees-a-change", Freshness::fileReadAhead).onBoth(EVERY),
          // These come last. They cost the kernel pages that were read ahead, and on SMB the agent
          // then stops reading ahead for a while, which would leave later checks nothing to show.
          new Check("reopen-sees-a-change", Freshness::reopen).onBoth(EVERY),
          new Check("open-file-sees-a-change-at-once", Freshness::openFile)
              .onBoth(NOAC, SMB_STRICT, SMB_NONE),
          new Check("kernel-answers-every-read", Freshness::kernelAnswers).on(STRICT, V3, V4),
          new Check("paced-reader-sees-a-change-soon", Freshness::pacedReader)
              .onBoth(V3, V4, NOAC, SMB_LOOSE)
              .on(STRICT, V3));

  /** Throws if the check fails, and otherwise returns its figures, if it has any. */
  private interface Body {
    String run(Scene scene) throws Exception;
  }

  /** One run of a check. */
  record Case(Setting setting, Mount mount, Check check) {
    String run() throws Exception {
      return check.body.run(new Scene(setting, mount, check.name));
    }

    @Override
    public String toString() {
      return setting.label() + " " + mount.label() + " " + check.name;
    }
  }

  private final String name;
  private final Body body;
  private final Map<Setting, List<Mount>> mounts = new EnumMap<>(Setting.class);

  private Check(String name, Body body) {
    this.name = name;
    this.body = body;
  }

  /** The cases of a setting in whose line the pattern is found. */
  static List<Case> selected(Setting setting, Pattern only) {
    List<Case> cases = new ArrayList<>();
    for (Check check : ALL) {
      for (Mount mount : check.mounts.getOrDefault(setting, List.of())) {
        Case each = new Case(setting, mount, check);
        if (only.matcher(each.toString()).find()) {
          cases.add(each);
        }
      }
    }
    return cases;
  }

  private Check on(Setting setting, Mount... where) {
    mounts.put(setting, List.of(where));
    return this;
  }

  /** With default options, and with no agent as a control. */
  private Check onBoth(Mount... where) {
    return on(PLAIN, where).on(AUTO, where);
  }
}
