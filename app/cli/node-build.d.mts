export function nodeBuild(): string;
