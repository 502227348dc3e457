export const times = (ratio) => `${ratio.toFixed(2)}×`;
export const percent = (share) => `${(100 * share).toFixed(0)}%`;
export const megabytes = (bytes) => `${(bytes / 1e6).toFixed(0)} MB`;
