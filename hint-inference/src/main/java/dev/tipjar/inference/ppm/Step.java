package dev.tipjar.inference.ppm;

/**
 * How a program got from one request to the next, in whatever unit the graph's user counts.
 *
 * @param interval the distance between the starts of the two requests
 * @param size the size of a request
 */
public record Step(long interval, long size) {}
