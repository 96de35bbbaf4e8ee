export { createKernel, type Kernel, type ReloadResult } from './kernel.js';
export type { KernelOptions } from './options.js';

export { component, typeNamesOf, type Class, type Key } from './types/component.js';
export { all, inject, lazy, optional, type Dependency } from './types/dependency.js';

export { InitParams } from './params/init-params.js';
export { param, type ParamSpec, type ParamSpecs, type ParamValues } from './params/param.js';
export { field, type FieldSpec, type FieldSpecs } from './params/field.js';
export type { CheckContext, Declared } from './plan/check-context.js';
export { IGNORE_FAULTS, readOrReport, type Faults } from './plan/faults.js';

export { ComponentPlugin } from './services/component-plugin.js';
export { Container, type ComponentInfo } from './services/container.js';
export { Inspector, type Reload } from './services/inspector.js';
export { Logger, type LogFields, type LogLevel, type LogSink } from './services/logger.js';
export { Notices } from './services/notices.js';
export { Properties } from './services/properties.js';
export { Resources, type ExtensionFolder } from './services/resources.js';
export { WorkGate } from './services/work-gate.js';

export type { Diagnostic, Location, Problem } from './diagnostics/diagnostic.js';
export { DiagnosticsError, messageOf, SetupError } from './diagnostics/errors.js';
export { formatDiagnostic } from './diagnostics/format.js';
export { didYouMean, nearMiss } from './diagnostics/nearest.js';

export { parseXml, readPropertiesFile, readTextFile, readXmlFile, type XmlDocument } from './config/files.js';
export type { XmlElement } from './config/xml.js';

export type { Command, CommandContext } from './extensions/command.js';
export type { ComponentSummary, Explanation } from './inspect/explain.js';
export type { ParamExplanation } from './inspect/explain-params.js';
export type { Graph, GraphEdge, GraphNode } from './inspect/graph.js';
export type { TimelineEntry } from './inspect/timeline.js';
