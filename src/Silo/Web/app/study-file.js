import { Problem } from "app/api.js";

/**
 * The text of a study file from the user's disk, in the encodings that editors save.
 * @param {File} file
 * @throws {Problem}
 */
export async function textOf(file) {
  const largest = Number(document.body.dataset.largestStudy);
  if (file.size > largest) {
    throw new Problem(0, { detail: `${file.name} is larger than the limit of ${largest / 2 ** 20} MiB.` });
  }

  const bytes = new Uint8Array(await file.arrayBuffer().catch(() => {
    throw new Problem(0, { detail: `${file.name} cannot be read.` });
  }));
  const text = bytes[0] === 0xfe || bytes[0] === 0 ? new TextDecoder("utf-16be").decode(bytes)
    : bytes[0] === 0xff || bytes[1] === 0 ? new TextDecoder("utf-16le").decode(bytes)
    : decodeNarrow(bytes);
  if (text.includes("\0")) {
    throw new Problem(0, { detail: `${file.name} is not text in UTF-8 or UTF-16. A study is a TOML or JSON file.` });
  }

  return text;
}

/**
 * Line by line, so that one stray byte of Windows-1252 cannot garble the rest of a UTF-8 file.
 * @param {Uint8Array} bytes
 */
function decodeNarrow(bytes) {
  const [unicode, legacy] = [new TextDecoder(), new TextDecoder("windows-1252")];
  let text = "";
  for (let start = 0, end; start < bytes.length; start = end) {
    end = bytes.indexOf(0x0a, start) + 1 || bytes.length;
    const line = unicode.decode(bytes.subarray(start, end));
    text += line.includes("\ufffd") ? legacy.decode(bytes.subarray(start, end)) : line;
  }

  return text;
}
