export function webType(path: string): string {
  return `Microsoft.Web/${path}@2025-03-01`;
}
