import type { Command } from 'commander';

const NEGATIVE_NUMBER = /^-[\d.,]*\d$/;

/**
 * Mends two habits of commander. It takes any next word for an option's value, so that `--reason --dry-run`, as from an
 * empty shell variable, would store a real override. And it takes `-1,5` for an unknown option.
 */
export function guardArguments(command: Command): void {
  const parse = command.parseOptions.bind(command);
  command.parseOptions = (args) => {
    const end = args.includes('--') ? args.indexOf('--') : args.length;
    const takesValue = (word = ''): boolean =>
      command.options.some(({ long, required }) => required && long === word);
    const guarded = args.map((word, i) => {
      if (i >= end) return word;
      if (takesValue(word) && /^(--[a-z]|-[a-zA-Z]$)/.test(args[i + 1] ?? '--none'))
        command.error(`${word} has no value; give one, or write ${word}=VALUE if it starts with dashes`);
      // A leading space hides the dash from commander, and whoever reads an operand trims it.
      return command.commands.length === 0 && NEGATIVE_NUMBER.test(word) && !takesValue(args[i - 1])
        ? ` ${word}`
        : word;
    });
    return parse(guarded);
  };
  command.commands.forEach(guardArguments);
}
