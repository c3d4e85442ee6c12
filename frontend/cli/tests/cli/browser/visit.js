// Added to a report by the tests: does what a reader would, and leaves what it saw in the page.

/** @typedef {{do: "click" | "type" | "press" | "scroll" | "read", on: string, value: string}} Action */

/**
 * @param {Action} action
 * @returns {string[][]} For `read`, the texts of the elements.
 */
function perform({ do: verb, on: selector, value }) {
  const matches = [...document.querySelectorAll(selector)].filter((it) => it.checkVisibility());
  if (verb === "read") return [matches.map((it) => it.textContent ?? "")];
  const target = matches.find((it) => verb !== "click" || it.textContent?.includes(value));
  if (!(target instanceof HTMLElement)) throw new Error(`nothing to ${verb} at ${selector}`);
  if (verb === "click") target.click();
  if (verb === "press") target.dispatchEvent(new KeyboardEvent("keydown", { key: value }));
  if (verb === "type") {
    Object.assign(target, { value });
    target.dispatchEvent(new Event(target instanceof HTMLSelectElement ? "change" : "input"));
  }
  if (verb === "scroll") {
    target.scrollTop = target.scrollHeight;
    target.dispatchEvent(new Event("scroll"));
  }
  return [];
}

/** @type {{readings: string[][], errors: string[]}} */
const seen = { readings: [], errors: [] };
addEventListener("error", (event) => seen.errors.push(event.message));
addEventListener("securitypolicyviolation", (event) => seen.errors.push(event.blockedURI));
addEventListener("load", () => {
  try {
    /** @type {Action[]} */
    const actions = JSON.parse(document.getElementById("actions")?.textContent ?? "");
    seen.readings = actions.flatMap(perform);
  } catch (error) {
    seen.errors.push(String(error));
  }
  const json = JSON.stringify(seen).replace(/[&<>\u00a0]/g, (it) => {
    return `\\u${it.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
  document.documentElement.textContent = `SEEN ${json} END`;
});
