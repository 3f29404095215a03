package dev.tipjar.wire;

/**
 * Consecutive pages of a file, and the segment of global memory that they are kept in. The node
 * that owns a segment can change; its pages move with it.
 */
public record Span(int segment, long firstPage, int pages) {
  /** How many segments global memory has. */
  public static final int SEGMENTS = 256;

  /** The most pages in one span: a mebibyte. */
  public static final int MAX_PAGES = 256;

  /** No file has a page beyond this. */
  public static final long LAST_PAGE = 1L << 48;

  /** Refuses a span that no file or cluster has. */
  public Span {
    if (segment < 0 || segment >= SEGMENTS) {
      throw new IllegalArgumentException("there is no segment " + segment);
    }
    if (firstPage < 0 || firstPage > LAST_PAGE) {
      throw new IllegalArgumentException("there is no page " + firstPage);
    }
    if (pages < 1 || pages > MAX_PAGES) {
      throw new IllegalArgumentException("a span has 1 to " + MAX_PAGES + " pages, not " + pages);
    }
  }

  /** The page after its last. */
  public long endPage() {
    return firstPage + pages;
  }
}
