// Numbers, times and text, written as the program itself writes them.
'use strict';

const Format = (() => {
  // Beyond these, a row of zeros is harder to read than an exponent.
  const MOST_DECIMALS = 9;
  const SMALLEST_PLAIN_TICK = 1e-4;
  const LARGEST_PLAIN_TICK = 1e15;

  // Below this a tick is written in full, since "1.5K" on an axis in k$ is easily misread.
  const SMALLEST_COMPACT_TICK = 1e5;

  const LONGEST_NAME = 80;
  const INVISIBLE_CHARACTERS = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

  // At least so many significant digits: 0.0412, 81.1, 12,345.
  function number(value, digits = 3) {
    let decimals = 0;
    if (value !== 0) {
      const magnitude = Math.floor(Math.log10(Math.abs(value)));
      decimals = Math.max(0, digits - 1 - magnitude);
    }

    if (decimals > MOST_DECIMALS) {
      return value.toExponential(2);
    }

    return value.toLocaleString('en-US', {
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
    });
  }

  const count = value => value.toLocaleString('en-US');

  // Short enough for an axis: 0.25, 1,500, 150K.
  function tick(value) {
    const size = Math.abs(value);
    if (size !== 0 && (size < SMALLEST_PLAIN_TICK || size >= LARGEST_PLAIN_TICK)) {
      return Number(value.toPrecision(3)).toExponential();
    }

    const notation = size >= SMALLEST_COMPACT_TICK ? 'compact' : 'standard';
    return value.toLocaleString('en-US', { notation, maximumSignificantDigits: 3 });
  }

  function time(moment) {
    const toTheSecond = new Date(moment).toISOString().slice(0, 'yyyy-mm-ddThh:mm:ss'.length);
    return `${toTheSecond.replace('T', ' ')} UTC`;
  }

  const capitalised = text => text.charAt(0).toUpperCase() + text.slice(1);

  const sentence = text => `${capitalised(text)}.`;

  // Control and direction characters are spelled out, so that one name cannot pass for another.
  function safe(text, limit = LONGEST_NAME) {
    const shortened = text.length > limit ? `${text.slice(0, limit)}…` : text;
    return shortened.replace(INVISIBLE_CHARACTERS, character => {
      const hex = character.codePointAt(0).toString(16);
      return `\\u${hex.padStart(4, '0')}`;
    });
  }

  return { number, count, tick, time, capitalised, sentence, safe };
})();
