package io.ximax.model.certificate;

/**
 * What the exact check found.
 *
 * @param verified whether the whole claim is proved
 * @param explanation what was proved, or where the claim fails
 */
public record Verdict(boolean verified, String explanation) {}
