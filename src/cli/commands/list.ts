import { remarkCell, rowOf, statusAfter } from "../listing";
import { Codebase, type CodeFile } from "../../analysis/codebase";
import { isAdvice, isRule, labelOf, placeOf, type Declared } from "../../analysis/declared";
import { Matcher } from "../../analysis/matcher";
import { whyOutOfScope } from "../../analysis/scope-reason";
import {
  jsonOf,
  signatureOf,
  AdviceMap,
  whyNotWoven,
  type AdvisedPoint,
} from "../../analysis/advice-map";
import { count } from "../../plural";
import { bold, columns, cyan, dim, print, printable, printJson, red } from "../terminal";

const summaryOf = ({
  kind,
  aspect,
  name,
  file,
  line,
  expression,
  order,
  message,
}: Declared): object => ({ kind, aspect, name, file, line, pointcut: expression, order, message });
const orderOf = ({ order }: Declared): string => (order === 0 ? "" : dim(`order ${order}`));
const oneLine = (expression: string): string => printable(expression.trim().replace(/\s+/g, " "));

function linesOfAdvice(adviceMap: AdviceMap, declared: Declared): string[] {
  const rows = adviceMap
    .matchesOf(declared)
    .map((match) => rowOf({ declared, match }, whyNotWoven({ declared, match })));
  const isNamedByGroup = declared.name === declared.aspect;
  const name = isNamedByGroup ? "" : ` ${declared.name.replace(`${declared.aspect}.`, "")}`;
  const none = isRule(declared)
    ? dim("no code breaks this rule")
    : `${red("matches nothing")} ${dim('("weft check" looks for near misses)')}`;
  return [
    [
      "",
      bold(labelOf(declared)) + printable(name),
      dim(oneLine(declared.expression)),
      orderOf(declared),
    ]
      .join("  ")
      .trimEnd(),
    ...(rows.length > 0 ? columns(rows, "    ") : [`    ${none}`]),
  ];
}

function listAspects(adviceMap: AdviceMap, asJson: boolean): void {
  if (asJson) {
    return printJson(
      adviceMap.groups.map(({ name, file, line, members }) => ({
        name,
        file,
        line,
        advice: members.map((declared) => ({
          ...summaryOf(declared),
          joinPoints: adviceMap
            .matchesOf(declared)
            .map((match) => jsonOf(match, whyNotWoven({ declared, match }))),
        })),
      })),
    );
  }
  if (adviceMap.groups.length === 0)
    return print(['There are no aspects. List their files under "aspects" in the configuration.']);
  const files = adviceMap.byFile();
  const points = [...files.values()].flat();
  print([
    ...adviceMap.groups.flatMap((group) => [
      `${bold(printable(group.name))}  ${dim(printable(placeOf(group)))}`,
      ...group.members.flatMap((declared) => linesOfAdvice(adviceMap, declared)),
      "",
    ]),
    `${count(points.length, "join point")} in ${count(files.size, "file")}.`,
  ]);
}

function linesOfPoint(point: AdvisedPoint): string[] {
  const [first] = point;
  const { location, line } = first.match.shadow;
  const rows = point.map(({ declared, match }, i) => [
    isAdvice(declared) ? dim(`${i + 1}.`) : "",
    bold(labelOf(declared)),
    printable(declared.kind === "open" ? oneLine(declared.expression) : declared.name),
    dim(printable(placeOf(declared))),
    [
      orderOf(declared),
      printable(declared.message ?? ""),
      remarkCell(match, whyNotWoven({ declared, match })),
    ]
      .filter(Boolean)
      .join("  "),
  ]);
  return [
    `${cyan(printable(`${location.file}:${line}`))}  ${bold(printable(signatureOf(first)))}`,
    ...columns(rows, "  "),
  ];
}

function listFile(codebase: Codebase, file: CodeFile, adviceMap: AdviceMap, asJson: boolean): void {
  const points = adviceMap.byFile().get(file) ?? [];
  if (asJson) {
    return printJson(
      points.map((point) => ({
        ...jsonOf({ ...point[0].match, condition: undefined }, whyNotWoven(point[0])),
        advice: point.map(({ declared, match }) => ({
          ...summaryOf(declared),
          condition: match.condition,
        })),
      })),
    );
  }
  if (points.length > 0)
    return print(points.flatMap((point, i) => [...(i > 0 ? [""] : []), ...linesOfPoint(point)]));
  print([
    printable(
      `Nothing applies in ${file.file}.` +
        (file.isWoven ? "" : ` It ${whyOutOfScope(codebase, file)}`),
    ),
  ]);
}

export function list(
  argument: string | undefined,
  options: { config?: string; json?: boolean },
): number {
  const codebase = new Codebase(options);
  const matcher = new Matcher(codebase);
  const file = argument === undefined ? undefined : codebase.named(argument);
  if (file)
    listFile(
      codebase,
      file,
      new AdviceMap(matcher, file.isWoven ? [file] : []),
      options.json === true,
    );
  else listAspects(new AdviceMap(matcher), options.json === true);
  return statusAfter(matcher);
}
