// Page ranges such as "1-3,7", as lists of [first, last].

function merged(ranges) {
  const result = [];
  for (const [first, last] of [...ranges].sort(([one], [other]) => one - other)) {
    const previous = result[result.length - 1];
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else result.push([first, last]);
  }
  return result;
}

/** What `text` selects of a document's pages, in order. That may be nothing. Null if it is no list of ranges. */
export function parseRanges(text, pageCount) {
  const ranges = text.split(",").map((part) => part.trim()).filter(Boolean).map((part) => {
    const [matched, first, dash, last] = part.match(/^(\d*)\s*(?:([-–])\s*(\d*))?$/) ?? [];
    return matched ? [Number(first || 1), dash ? Number(last || Infinity) : Number(first)] : [0, 0];
  });
  if (ranges.length === 0) return [[1, pageCount]];
  if (ranges.some(([first, last]) => first < 1 || last < first)) return null;
  return merged(ranges.filter(([first]) => first <= pageCount).map(([first, last]) => [first, Math.min(last, pageCount)]));
}

export const countPages = (ranges) => ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0);

/** A job's page-ranges count through all its documents. Each of those has its `ranges` and `pageCount`. */
export function joinRanges(documents) {
  let before = 0;
  const ranges = documents.flatMap(({ ranges: own, pageCount }) => {
    const shifted = own.map((range) => range.map((page) => page + before));
    before += pageCount;
    return shifted;
  });
  return merged(ranges).map((range) => [...new Set(range)].join("-")).join(",");
}
