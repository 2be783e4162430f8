// What is wrong with each slide of a reveal.js deck, with all its steps shown.
async (smallest) => {
  await MathJax.startup.promise;
  await document.fonts.ready;
  const problems = [];
  for (const [index, slide] of Reveal.getSlides().entries()) {
    const {h, v} = Reveal.getIndices(slide);
    Reveal.slide(h, v, 99);
    await Promise.all([...slide.querySelectorAll("img")].map(image => image.decode()));
    await document.fonts.ready;
    const frame = Reveal.getSlidesElement().getBoundingClientRect(), found = new Set();
    for (const element of slide.querySelectorAll("*")) {
      if (element.closest("aside, script, mjx-assistive-mml, mjx-stretchy-v, mjx-stretchy-h")) continue;
      const box = element.getBoundingClientRect();
      if (!box.width || !box.height) continue;
      const inside = element.closest(".box")?.getBoundingClientRect() ?? frame;
      if (box.bottom > frame.bottom + 1) found.add("too tall");
      if (box.right > inside.right + 1 || box.left < inside.left - 1) found.add("too wide");
      if (element.matches("pre") && element.scrollWidth > element.clientWidth + 1) found.add("too wide");
      const text = [...element.childNodes].some(node => node.nodeType == 3 && node.data.trim());
      const size = parseFloat(getComputedStyle(element).fontSize) * Reveal.getScale();
      if (text && !element.closest("mjx-container") && size < smallest) found.add("too small");
    }
    // MathJax lets a wide formula run under its number.
    for (const label of slide.querySelectorAll("mjx-labels mjx-mtd")) {
      const formula = label.closest("mjx-mtable").querySelector("mjx-table mjx-itable");
      if (formula.getBoundingClientRect().right > label.getBoundingClientRect().left) found.add("too wide");
    }
    if (slide.querySelector("mjx-merror, mjx-mtext[style*=red]")) found.add("a bad formula");
    if (/\$|:::|\*\*|\{[\w:]+\}|\\[a-z(]/.test(prose(slide))) found.add("raw markup");
    problems.push(...[...found].map(fault => `slide ${index + 1}: ${fault}`));
  }
  return problems;

  function prose(slide) {
    const copy = slide.cloneNode(true);
    copy.querySelectorAll("mjx-container, code, pre, script").forEach(part => part.remove());
    return copy.textContent;
  }
}
