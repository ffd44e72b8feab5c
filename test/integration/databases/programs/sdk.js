// Registers a tracer provider that keeps its spans in memory.
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from "@opentelemetry/sdk-trace-node";
const exporter = new InMemorySpanExporter();
export const provider = new NodeTracerProvider({
  spanProcessors: [new SimpleSpanProcessor(exporter)],
});
provider.register();

/** The spans that have ended since the last call, each with the names of its ancestors and itself. */
export function finished() {
  const spans = exporter.getFinishedSpans();
  exporter.reset();
  const pathOf = (span) => {
    const parent = spans.find(
      (other) => other.spanContext().spanId === span.parentSpanContext?.spanId,
    );
    return parent ? pathOf(parent) + " > " + span.name : span.name;
  };
  return spans.map((span) => Object.assign(span, { path: pathOf(span) }));
}
